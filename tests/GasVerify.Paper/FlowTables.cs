using GasVerify.Core.Forecasting;
using GasVerify.Core.Networks;
using MathNet.Numerics.LinearAlgebra;

namespace GasVerify.Paper;

/// <summary>The paper's flows in L1, L2, … beside the steady state, and beside the least-norm flows that ignore the pipe law.</summary>
internal static class FlowTables
{
    private static readonly (int Network, string Topology, double[] Flows)[] Published =
    [
        (1, "111", [223, 100, 75, 50, 25, 98, 73, 48, 21.4, 6.7, 0.9, 3.5, 18.5]),
        (1, "110", [223, 100, 75, 50, 25, 98, 73, 48, 20.4, 6.2, 4.4, 8, 19.5]),
        (1, "011", [223, 100, 75, 50, 25, 98, 73, 48, 20, 12, 0, 4, 20]),
        (1, "010", [223, 100, 75, 50, 25, 98, 73, 48, 19.2, 11.2, 3.2, 8, 20.8]),
        (2, "1111", [183, 79.2, 54.2, 29.2, 22.5, 6.5, 7.9, 20.9, 28.7, 53.7, 78.7]),
        (2, "1110", [183, 79.4, 54.4, 29.4, 24, 8, 6.5, 19.5, 28.5, 53.5, 78.5]),
        (2, "0110", [183, 82, 57, 32, 24, 8, 6.5, 19.5, 26, 51, 76]),
    ];

    public static void Print()
    {
        var columns = Published.Select(table => Column(table.Network, table.Topology, table.Flows)).ToArray();
        string[] rows = [.. Enumerable.Range(1, 13).Select(link => $"L{link}"), "largest gap", "to least norm"];
        Table.Print(
            "Flows in m³/s by network and topology: paper / GasVerify",
            ["link", .. Published.Select(table => $"{table.Network}: {table.Topology}")],
            rows.Select((name, row) => (string[])[name, .. columns.Select(column => column[row])]));
    }

    private static string[] Column(int number, string topology, double[] published)
    {
        var paperCase = PaperCase.All.First(paperCase => paperCase.NetworkNumber == number);
        var scenario = paperCase.ScenarioOf(topology);
        double[] flows = scenario.Nominal.Flows;
        return
        [
            .. Enumerable.Range(0, 13).Select(link => link < published.Length ? $"{published[link]:F1} / {Math.Round(flows[link], 1) + 0:F1}" : ""),
            LargestGap(flows),
            LargestGap(LeastNormFlows(paperCase.Network, scenario)),
        ];

        string LargestGap(IEnumerable<double> computed) => $"{published.Zip(computed, (theirs, ours) => Math.Abs(theirs - ours)).Max():F2}";
    }

    private static Vector<double> LeastNormFlows(Network network, Scenario scenario) =>
        Incidence.Of(network, scenario.Topology).Transpose().PseudoInverse() * CreateVector.DenseOfArray(scenario.Nominal.Injections[1..]);
}
