namespace GasVerify.Core.Networks;

/// <summary>A definition's nodes and links by id, usable before the definition is known to be sound.</summary>
internal sealed class ElementIndex(NetworkDefinition definition, Dictionary<string, int> nodes, Dictionary<string, int> links)
{
    public NetworkDefinition Definition { get; } = definition;

    public int IndexOfNode(string? id) => id is not null && nodes.TryGetValue(id, out int index) ? index : -1;

    public int IndexOfLink(string? id) => id is not null && links.TryGetValue(id, out int index) ? index : -1;

    public Node? Node(string? id) => IndexOfNode(id) is >= 0 and var index ? Definition.Nodes[index] : null;

    public Link? Link(string? id) => IndexOfLink(id) is >= 0 and var index ? Definition.Links[index] : null;

    /// <summary>Each node's fixed pressure; NaN where it has no usable one.</summary>
    public double[] FixedPressures() =>
        [.. Definition.Nodes.Select(node => node?.FixedPressure is { } value && Bounds.Pressure.Contains(value) ? value : double.NaN)];

    /// <summary>How many metres the link's outlet is above its inlet.</summary>
    public double Rise(Link link) => Node(link.From) is { } from && Node(link.To) is { } to ? (to.Height ?? 0) - (from.Height ?? 0) : 0;

    /// <summary>Whether the link's law uses the density of the gas.</summary>
    public bool NeedsGas(Link link) =>
        link is { Kind: LinkKind.Pipe, Coefficient: null, Length: not null } || (link.IsResistive && Math.Abs(Rise(link)) > 0);
}
