using CSparse.Double.Factorization;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Hydraulics;

/// <summary>
/// The flows through valves, short pipes and stations that balance each node with the least sum of squares. They are the
/// differences of a potential that solves the graph's Laplacian, grounded at the nodes that may supply any amount.
/// </summary>
internal sealed class LosslessSplit
{
    private readonly SteadyProblem _problem;
    private readonly int[] _row;
    private readonly int _size;
    private readonly SparseCholesky? _laplacian;

    // CSparse's solve writes to a workspace inside the factorisation.
    private readonly Lock _workspace = new();

    public LosslessSplit(SteadyProblem problem)
    {
        _problem = problem;
        bool[] grounded = ChooseGrounds(problem);
        _row = new int[grounded.Length];
        for (int node = 0; node < _row.Length; node++)
        {
            _row[node] = grounded[node] ? -1 : _size++;
        }

        if (_size > 0)
        {
            var (from, to) = (problem.Network.From, problem.Network.To);
            var pattern = new NodalMatrix(_size, [.. problem.LosslessLinks.Select(link => (_row[from[link]], _row[to[link]]))]);
            var matrix = pattern.CreateMatrix();
            for (int edge = 0; edge < problem.LosslessLinks.Length; edge++)
            {
                pattern.Add(matrix, edge, 1, 1);
            }

            _laplacian = SparseCholesky.Create(matrix, pattern.Ordering);
        }
    }

    /// <summary>Fills in the lossless links' <paramref name="flows"/>, given each node's <paramref name="outflow"/> through pipes.</summary>
    public void Fill(double[] flows, double[] outflow)
    {
        if (_laplacian is null)
        {
            return;
        }

        var (surplus, potential) = (new double[_size], new double[_size]);
        for (int node = 0; node < _row.Length; node++)
        {
            if (_row[node] >= 0)
            {
                surplus[_row[node]] = _problem.Injections[node] - outflow[node];
            }
        }

        lock (_workspace)
        {
            _laplacian.Solve(surplus, potential);
        }

        foreach (int link in _problem.LosslessLinks)
        {
            var (from, to) = (_row[_problem.Network.From[link]], _row[_problem.Network.To[link]]);
            flows[link] = (from < 0 ? 0 : potential[from]) - (to < 0 ? 0 : potential[to]);
        }
    }

    /// <summary>In each group: its held entries and exits; failing those, one held junction; failing that, its root.</summary>
    private static bool[] ChooseGrounds(SteadyProblem problem)
    {
        int count = problem.Held.Length;
        var (grounded, groupHasGround) = (new bool[count], new bool[count]);
        var held = Enumerable.Range(0, count).Where(problem.IsHeld).ToLookup(node => problem.Network.Nodes[node].Kind == NodeKind.Junction);
        foreach (int node in held[false])
        {
            grounded[node] = groupHasGround[problem.Groups[node].Root] = true;
        }

        foreach (int node in held[true].Concat(problem.Groups.Select(group => group.Root)))
        {
            if (!groupHasGround[problem.Groups[node].Root])
            {
                grounded[node] = groupHasGround[problem.Groups[node].Root] = true;
            }
        }

        return grounded;
    }
}
