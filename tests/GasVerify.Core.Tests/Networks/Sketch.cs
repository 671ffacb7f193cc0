using GasVerify.Core.Networks;

namespace GasVerify.Core.Tests.Networks;

/// <summary>Short spellings for networks that are small enough to solve by hand.</summary>
internal static class Sketch
{
    public static Gas Methane { get; } = new() { MolarMass = 16.043, Temperature = 288.15, NormalDensity = 0.7175, Compressibility = 0.9 };

    /// <summary>A network in bar and kg/s. A node's kind follows from its initial: S supplies, J is a junction, the rest are exits.</summary>
    public static NetworkDefinition Of(params Link[] links) => new()
    {
        Units = new NetworkUnits { Pressure = "bar", Flow = "kg/s" },
        Nodes = [.. links.SelectMany(link => new[] { link.From, link.To }).Distinct().Select(id => new Node
        {
            Id = id,
            Kind = id[0] switch { 'S' => NodeKind.Entry, 'J' => NodeKind.Junction, _ => NodeKind.Exit },
        })],
        Links = links,
    };

    public static Link Join(LinkKind kind, string from, string to) => new() { Id = $"{from}-{to}", Kind = kind, From = from, To = to };

    public static Link Pipe(string from, string to, double coefficient = 1) => Join(LinkKind.Pipe, from, to) with { Coefficient = coefficient };

    public static Link Valve(string from, string to) => Join(LinkKind.Valve, from, to);

    public static Sensor Meter(SensorKind kind, string at, string? unit = null) =>
        new() { Id = "T", Kind = kind, At = at, Sigma = 1, Unit = unit };

    public static Dictionary<string, double> Map(params (string Id, double Value)[] entries) => entries.ToDictionary();

    public static NetworkDefinition WithNode(this NetworkDefinition definition, string id, Func<Node, Node> change) =>
        definition with { Nodes = [.. definition.Nodes.Select(node => node.Id == id ? change(node) : node)] };

    public static NetworkDefinition Holding(this NetworkDefinition definition, params (string Id, double Value)[] pressures) =>
        definition with { OperatingPoint = (definition.OperatingPoint ?? new()) with { Pressures = Map(pressures) } };

    public static NetworkDefinition Injecting(this NetworkDefinition definition, params (string Id, double Value)[] injections) =>
        definition with { OperatingPoint = (definition.OperatingPoint ?? new()) with { Injections = Map(injections) } };
}
