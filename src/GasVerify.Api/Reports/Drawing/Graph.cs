using GasVerify.Core.Networks;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>Which nodes each link joins, by index.</summary>
internal sealed class Graph(int nodeCount, (int From, int To)[] ends)
{
    public int NodeCount => nodeCount;

    public (int From, int To)[] Ends => ends;

    public ILookup<int, int> Neighbors { get; } =
        ends.SelectMany(link => new[] { link, (From: link.To, To: link.From) }).Distinct().ToLookup(link => link.From, link => link.To);

    public static Graph Of(Network network) =>
        new(network.Nodes.Count, [.. network.Links.Select(link => (network.IndexOfNode(link.From), network.IndexOfNode(link.To)))]);

    /// <summary>The same pair for all the links in parallel, whichever way they point.</summary>
    public static (int From, int To) Unordered((int From, int To) link) => link.From < link.To ? link : (link.To, link.From);

    /// <summary>The nodes that can be reached from <paramref name="sources"/>, nearest first.</summary>
    public IEnumerable<(int Node, int Steps)> Outward(IReadOnlyCollection<int> sources)
    {
        var seen = sources.ToHashSet();
        var waiting = new Queue<(int Node, int Steps)>(sources.Select(node => (node, 0)));
        while (waiting.TryDequeue(out var next))
        {
            yield return next;
            foreach (int neighbor in Neighbors[next.Node].Where(seen.Add))
            {
                waiting.Enqueue((neighbor, next.Steps + 1));
            }
        }
    }
}
