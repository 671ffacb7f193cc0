using GasVerify.Core.Networks;
using GasVerify.Core.Numerics;
using GasVerify.Core.Relaxation;

namespace GasVerify.Benchmarks;

/// <summary>
/// The relaxed fit as CSDP likes it best, with the pressures and the link flows as unknowns, so that each law has few entries.
/// The service's own lifting has the same optimum, but its dense laws would slow CSDP several times over.
/// </summary>
internal static class SparseLifting
{
    public static SemidefiniteProgram Of(Scenario scenario, LinkLaw[] laws, double[] pressures, double[] flows)
    {
        var (network, topology) = (scenario.Network, scenario.Topology);
        int[] pipes = [.. Enumerable.Range(0, laws.Length).Where(link => topology[link] && laws[link].Kind == LawKind.Resistive)];
        var quantities = Quantities(scenario, laws, pressures, flows);
        int[] kept = [.. Enumerable.Range(0, quantities[0].Length).Where(unknown => quantities.Any(form => form[unknown] != 0))];
        SparseVector Compact(double[] form) => SparseVector.Sum(kept.Select((unknown, index) => (index, form[unknown])));

        var cost = new DenseMatrix(kept.Length, kept.Length);
        foreach (var (sensor, variance) in scenario.Observations.Variances.Index())
        {
            int at = network.SensorAt[sensor];
            double[] residual = network.Sensors[sensor].Kind switch
            {
                SensorKind.Pressure => [.. quantities[at]],
                SensorKind.Flow => [.. quantities[pressures.Length + at]],
                _ => Injection(network, quantities, at),
            };
            residual[0] -= scenario.Observations.Means[sensor];
            Compact(residual).AddOuterProduct(cost, 1 / variance, Compact(residual));
        }

        static OuterProduct Square(double weight, int quantity) => new(weight, quantity, quantity);
        var constraints = pipes.Select(link => new[]
        {
            Square(laws[link].Alpha, network.From[link]), Square(-1, network.To[link]),
            Square((flows[link] < 0 ? 1 : -1) * laws[link].Coefficient, pressures.Length + link),
        });
        return new SemidefiniteProgram(
            cost, [.. quantities.Select(Compact), new([0], [1])], [[Square(1, quantities.Length)], .. constraints], [1, .. new double[pipes.Length]]);
    }

    /// <summary>Each pressure and then each flow, as a constant and a slope in each unknown, once the linear constraints are substituted.</summary>
    private static double[][] Quantities(Scenario scenario, LinkLaw[] laws, double[] pressures, double[] flows)
    {
        var (network, topology) = (scenario.Network, scenario.Topology);
        double[] centre = [.. pressures, .. flows];
        double[][] quantities = [.. centre.Select(_ => new double[1 + centre.Length])];
        var (pressureUnit, flowUnit) = (0.01 * pressures.Max(), 0.01 * flows.Max(Math.Abs));
        foreach (var (index, form) in quantities.Index())
        {
            (form[0], form[1 + index]) = (centre[index], index < pressures.Length ? pressureUnit : flowUnit);
        }

        foreach (var (link, law) in laws.Index())
        {
            if (!topology[link])
            {
                Hold(quantities, [.. quantities[pressures.Length + link]], 0);
            }
            else if (law.Kind == LawKind.Lossless)
            {
                Hold(quantities, [.. quantities[network.From[link]].Zip(quantities[network.To[link]], (from, to) => Math.Sqrt(law.Alpha) * from - to)], 0);
            }
        }

        foreach (var (index, node) in network.Nodes.Index())
        {
            if (node.FixedPressure is { } pressure)
            {
                Hold(quantities, [.. quantities[index]], pressure);
            }

            if (node.Kind == NodeKind.Junction)
            {
                Hold(quantities, Injection(network, quantities, index), 0);
            }
        }

        return quantities;
    }

    /// <summary>Imposes form = value by eliminating one of the form's unknowns from every quantity.</summary>
    private static void Hold(double[][] quantities, double[] form, double value)
    {
        form[0] -= value;
        int pivot = Array.FindLastIndex(form, slope => Math.Abs(slope) > 1e-9);
        foreach (double[] quantity in pivot > 0 ? quantities : [])
        {
            DenseVector.Add(quantity, -quantity[pivot] / form[pivot], form);
            quantity[pivot] = 0;
        }
    }

    private static double[] Injection(Network network, double[][] quantities, int node)
    {
        var injection = new double[quantities[0].Length];
        for (int link = 0; link < network.Links.Count; link++)
        {
            DenseVector.Add(injection, network.From[link] == node ? 1 : network.To[link] == node ? -1 : 0, quantities[network.Nodes.Count + link]);
        }

        return injection;
    }
}
