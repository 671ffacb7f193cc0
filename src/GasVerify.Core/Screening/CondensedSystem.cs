using System.Runtime.InteropServices;
using GasVerify.Core.Estimation;
using GasVerify.Core.Numerics;

namespace GasVerify.Core.Screening;

/// <summary>
/// A factorised <see cref="NodalSystem"/> in which a few links can be replaced. Only the columns on the elimination tree's paths
/// from those links to its root change, so only they are factorised again; the rest of the network acts through its exact Schur
/// complement. The solution elsewhere is worked out where it is asked for. An instance serves one thread.
/// </summary>
internal sealed class CondensedSystem(Graph graph)
{
    private readonly NodalSystem _remainder = new(graph);
    private readonly NodalSystem _work = new(graph);
    private readonly List<int> _columns = [];
    private readonly Stack<int> _path = [];
    private readonly int[] _knownAt = new int[graph.Nodes];
    private BlockMatrix? _whole;
    private int _now;

    private Span<int> Columns => CollectionsMarshal.AsSpan(_columns);

    /// <summary>Condenses <paramref name="whole"/> onto the ends of <paramref name="links"/>, which can then be removed.</summary>
    public void Condense(BlockMatrix whole, IEnumerable<int> links)
    {
        (_whole, _now) = (whole, _now + 1);
        _columns.Clear();
        foreach (int link in links)
        {
            // The later end of a link is an ancestor of the earlier one.
            int column = Math.Min(graph.Pattern.Position[graph.From[link]], graph.Pattern.Position[graph.To[link]]);
            for (; column >= 0 && _knownAt[column] != _now; column = graph.Pattern.Parent(column))
            {
                _knownAt[column] = _now;
                _columns.Add(column);
            }
        }

        _columns.Sort();
        _remainder.Matrix.CopyFrom(whole, Columns);
        _remainder.Matrix.Unfactorize(Columns);
    }

    public void Remove(int link, double alpha, in Block admittance) => _remainder.AddLink(link, alpha, -admittance);

    /// <summary>Returns the system without the removed links and with a zero right-hand side, for their replacements to be added.</summary>
    public NodalSystem Begin()
    {
        _now++;
        _work.Matrix.CopyFrom(_remainder.Matrix, Columns);
        foreach (int column in Columns)
        {
            (_work.Vector[column], _knownAt[column]) = (default, _now);
        }

        return _work;
    }

    public void Solve()
    {
        _work.Matrix.Factorize(Columns);
        _work.Matrix.Solve(_work.Vector, Columns);
    }

    /// <summary>The Δ of any link in the solution.</summary>
    public Block Across(int link, double alpha)
    {
        int column = Math.Min(graph.Pattern.Position[graph.From[link]], graph.Pattern.Position[graph.To[link]]);
        for (; column >= 0 && _knownAt[column] != _now; column = graph.Pattern.Parent(column))
        {
            _path.Push(column);
        }

        while (_path.TryPop(out column))
        {
            (_work.Vector[column], _knownAt[column]) = (default, _now);
            _whole!.SubstituteBack(_work.Vector, column);
        }

        return _work.Across(link, alpha);
    }
}
