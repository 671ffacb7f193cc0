using GasVerify.Core.Numerics;

namespace GasVerify.Core.Estimation;

/// <summary>Nodes and links as numbers, with the one symbolic factorisation that all their topologies share.</summary>
internal sealed class Graph
{
    private readonly int[] _firstIncident;
    private readonly int[] _incident;

    public Graph(int[] from, int[] to, BlockPattern pattern)
    {
        (From, To, Pattern) = (from, to, pattern);
        Solvers = new Pool<NewtonFit>(() => new NewtonFit(this));
        _firstIncident = new int[Nodes + 1];
        _incident = new int[2 * Links];
        for (int link = 0; link < Links; link++)
        {
            _firstIncident[from[link]]++;
            _firstIncident[to[link]]++;
        }

        for (int node = 0; node < Nodes; node++)
        {
            _firstIncident[node + 1] += _firstIncident[node];
        }

        for (int link = Links - 1; link >= 0; link--)
        {
            _incident[--_firstIncident[from[link]]] = link;
            _incident[--_firstIncident[to[link]]] = link;
        }
    }

    public int[] From { get; }

    public int[] To { get; }

    public BlockPattern Pattern { get; }

    public Pool<NewtonFit> Solvers { get; }

    public int Nodes => Pattern.Position.Length;

    public int Links => From.Length;

    public ReadOnlySpan<int> LinksAt(int node) => _incident.AsSpan(_firstIncident[node].._firstIncident[node + 1]);
}
