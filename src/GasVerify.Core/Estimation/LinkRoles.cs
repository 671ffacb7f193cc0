using GasVerify.Core.Networks;

namespace GasVerify.Core.Estimation;

/// <summary>What a link contributes to the fit of one topology.</summary>
internal enum LinkRole : byte
{
    /// <summary>A flow and the law α u_from − u_to = c φ|φ|.</summary>
    Resistive,

    /// <summary>A flow and the law α u_from = u_to.</summary>
    Lossless,

    /// <summary>A flow and no law: a station without a ratio, or a lossless link whose law others already imply.</summary>
    Free,

    /// <summary>No flow and no law: out of service, or a pipe whose ends lossless links hold at one pressure.</summary>
    Idle,
}

/// <summary>Removes the redundant and degenerate laws of a topology exactly, before any iteration sees them.</summary>
internal static class LinkRoles
{
    /// <summary>A link's role with no regard to the other links.</summary>
    public static LinkRole Plain(LinkLaw law, bool inService) => !inService ? LinkRole.Idle : law.Kind switch
    {
        LawKind.Resistive => LinkRole.Resistive,
        LawKind.Lossless => LinkRole.Lossless,
        _ => LinkRole.Free,
    };

    /// <summary>Each link's role, or null if lossless links join fixed pressures that contradict each other.</summary>
    public static LinkRole[]? Assign(Graph graph, LinkLaw[] laws, double[] fixedSquares, Topology topology)
    {
        int ground = graph.Nodes;
        var groups = new PressureGroups(graph.Nodes + 1);
        for (int node = 0; node < graph.Nodes; node++)
        {
            if (fixedSquares[node] > 0)
            {
                groups.Tie(-1, ground, node, Math.Sqrt(fixedSquares[node]));
            }
        }

        var roles = new LinkRole[graph.Links];
        for (int link = 0; link < roles.Length; link++)
        {
            var role = Plain(laws[link], topology[link]);
            roles[link] = role == LinkRole.Lossless && IsImplied(link, PressureGroups.Agreement) ? LinkRole.Free : role;
            if (roles[link] == LinkRole.Lossless)
            {
                groups.Tie(link, graph.From[link], graph.To[link], Math.Sqrt(laws[link].Alpha));
            }
        }

        for (int link = 0; link < roles.Length; link++)
        {
            roles[link] = roles[link] == LinkRole.Resistive && IsImplied(link, 1e-12) ? LinkRole.Idle : roles[link];
        }

        // Ratios that contradict each other still hold at zero pressure, unless the pressure is fixed.
        return groups.ContradictingLinks.Any(link => groups.Find(graph.From[link]).Root == groups.Find(ground).Root) ? null : roles;

        bool IsImplied(int link, double agreement)
        {
            var (from, to) = (groups.Find(graph.From[link]), groups.Find(graph.To[link]));
            return from.Root == to.Root && Math.Abs((Math.Sqrt(laws[link].Alpha) * from.Factor / to.Factor) - 1) <= agreement;
        }
    }
}
