using GasVerify.Core.Networks;
using GasVerify.Core.Numerics;

namespace GasVerify.Core.Relaxation;

/// <summary>Weight · quantity², one term of a law whose terms add up to zero.</summary>
internal readonly record struct Square(double Weight, AffineForm Quantity);

/// <summary>
/// The laws α p_from² − p_to² − direction · c φ² = 0, where a pipe that closes a loop states the sum around that loop instead.
/// The two are equivalent, but in the sum the pressures have cancelled. Left in, they swamp the losses of a loop with little flow.
/// </summary>
internal static class PipeLaws
{
    private const double Rounding = 1e-12;
    private const double SmallestPivot = 0.01;

    /// <summary>Gaussian elimination of the squared pressures, on rows that hold a weight for each node and then for each link.</summary>
    public static IEnumerable<Square[]> Of(Network network, ReducedState state, LinkLaw[] laws, double[] flows)
    {
        int nodes = state.Pressures.Length;
        AffineForm[] quantities = [.. state.Pressures, .. state.Flows];
        double[] usualWeights = [.. state.Pressures.Select(_ => 1.0), .. laws.Select(law => law.Coefficient)];
        int[] unknownPressures = [.. Enumerable.Range(0, nodes).Where(node => state.Pressures[node].Slope.Indices.Length > 0)];
        var pivots = new List<(int Node, double[] Row)>();
        foreach (int link in state.Pipes.OrderBy(link => laws[link].Coefficient))
        {
            var (from, to) = (state.Groups[network.From[link]], state.Groups[network.To[link]]);
            var law = new double[quantities.Length];
            law[from.Leader] += laws[link].Alpha * from.Ratio * from.Ratio;
            law[to.Leader] -= to.Ratio * to.Ratio;
            law[nodes + link] = flows[link] < 0 ? laws[link].Coefficient : -laws[link].Coefficient;

            double[] reduced = Eliminate(law, pivots);
            int pivot = unknownPressures.Where(node => Math.Abs(reduced[node]) > SmallestPivot).DefaultIfEmpty(-1).First();
            if (pivot >= 0)
            {
                pivots.Add((pivot, reduced));
            }

            yield return
            [
                .. (pivot >= 0 ? law : reduced).Index()
                    .Where(term => Math.Abs(term.Item) > Rounding * usualWeights[term.Index])
                    .Select(term => new Square(term.Item, quantities[term.Index])),
            ];
        }
    }

    private static double[] Eliminate(double[] law, List<(int Node, double[] Row)> pivots)
    {
        double[] reduced = [.. law];
        foreach (var (node, row) in pivots.Where(pivot => reduced[pivot.Node] != 0))
        {
            DenseVector.Add(reduced, -reduced[node] / row[node], row);
        }

        return reduced;
    }
}
