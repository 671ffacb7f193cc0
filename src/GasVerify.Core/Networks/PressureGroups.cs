namespace GasVerify.Core.Networks;

/// <summary>Sets of nodes whose pressures lossless links keep in fixed proportion: a union-find that carries the proportions.</summary>
internal sealed class PressureGroups
{
    /// <summary>Ratios and pressures typed to six or seven digits, such as 1.2 and 0.833333, still agree.</summary>
    public const double Agreement = 1e-6;

    private readonly int[] _parent;
    private readonly int[] _size;
    private readonly double[] _overParent;
    private readonly List<int> _contradictingLinks = [];

    public PressureGroups(int nodeCount)
    {
        _parent = [.. Enumerable.Range(0, nodeCount)];
        _size = [.. Enumerable.Repeat(1, nodeCount)];
        _overParent = [.. Enumerable.Repeat(1.0, nodeCount)];
    }

    /// <summary>Links that complete a loop round which the ratios do not multiply to 1.</summary>
    public IReadOnlyList<int> ContradictingLinks => _contradictingLinks;

    /// <summary>The groups that the chosen valves, short pipes and stations with a ratio make. Faulty links are passed over.</summary>
    public static PressureGroups Of(ElementIndex elements, Func<Link, bool> isChosen)
    {
        var groups = new PressureGroups(elements.Definition.Nodes.Count);
        foreach (var (index, link) in elements.Definition.Links.Index())
        {
            if (link is ({ Kind: LinkKind.Valve or LinkKind.ShortPipe } or { IsStation: true, PressureRatio: not null }) && isChosen(link))
            {
                var (from, to, ratio) = (elements.IndexOfNode(link.From), elements.IndexOfNode(link.To), link.PressureRatio ?? 1);
                if (from >= 0 && to >= 0 && Bounds.Ratio.Contains(ratio))
                {
                    groups.Tie(index, from, to, ratio);
                }
            }
        }

        return groups;
    }

    /// <summary>The node that stands for this one's group, and this one's pressure over that one's.</summary>
    public (int Root, double Factor) Find(int node)
    {
        double factor = 1;
        for (; _parent[node] != node; node = _parent[node])
        {
            factor *= _overParent[node];
        }

        return (node, factor);
    }

    /// <summary>Records that p_to = ratio·p_from.</summary>
    public void Tie(int link, int from, int to, double ratio)
    {
        var (fromRoot, fromFactor) = Find(from);
        var (toRoot, toFactor) = Find(to);
        double toRootOverFromRoot = ratio * fromFactor / toFactor;
        if (fromRoot == toRoot)
        {
            if (!IsOne(toRootOverFromRoot))
            {
                _contradictingLinks.Add(link);
            }
        }
        else if (_size[toRoot] <= _size[fromRoot])
        {
            Attach(toRoot, fromRoot, toRootOverFromRoot);
        }
        else
        {
            Attach(fromRoot, toRoot, 1 / toRootOverFromRoot);
        }
    }

    /// <summary>Each node whose pressure (NaN where not given) disagrees with that of the first such node in its group.</summary>
    public IEnumerable<(int Node, int Other)> Contradictions(double[] pressures)
    {
        var first = new Dictionary<int, (int Node, double RootPressure)>();
        foreach (int node in Enumerable.Range(0, pressures.Length).Where(node => !double.IsNaN(pressures[node])))
        {
            var (root, factor) = Find(node);
            if (!first.TryAdd(root, (node, pressures[node] / factor)) && !IsOne(pressures[node] / factor / first[root].RootPressure))
            {
                yield return (node, first[root].Node);
            }
        }
    }

    private static bool IsOne(double ratio) => Math.Abs(ratio - 1) <= Agreement;

    private void Attach(int child, int parent, double ratio)
    {
        _parent[child] = parent;
        _overParent[child] = ratio;
        _size[parent] += _size[child];
    }
}
