using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Tests;

/// <summary>Seeded small networks in bar and kg/s, which have a steady state with every link in service.</summary>
internal sealed record RandomNetwork
{
    public int Nodes { get; init; } = 10;

    /// <summary>Links beyond a spanning tree. They are switchable, so no change of them cuts off a demand.</summary>
    public int Loops { get; init; } = 3;

    public bool Valves { get; init; } = true;

    /// <summary>Stations with and without a ratio, and compressors in line with pipes.</summary>
    public bool Stations { get; init; } = true;

    /// <summary>Node heights, and compressibility that follows the pressure.</summary>
    public bool Hills { get; init; }

    /// <summary>Sensor bias and pipe tolerance.</summary>
    public bool Imperfect { get; init; }

    /// <summary>The chance of each possible sensor. The held entry always has its pressure measured.</summary>
    public double SensorShare { get; init; } = 0.8;

    public Network Create(long seed) => Network.Create(Define(seed));

    public NetworkDefinition Define(long seed)
    {
        for (int attempt = 0; attempt < 100; attempt++)
        {
            var definition = Draft(new SeededRandom(seed, attempt));
            var network = Network.Create(definition);
            var state = new SteadySolver(network, network.Topology, definition.OperatingPoint!).Solve();
            if (state.Feasible && state.Pressures.Min() > 25)
            {
                return definition;
            }
        }

        throw new InvalidOperationException($"Seed {seed} gave no feasible network.");
    }

    /// <summary>A valid network that may have no steady state.</summary>
    public NetworkDefinition Draft(SeededRandom random)
    {
        Node[] nodes = [.. Enumerable.Range(0, Nodes).Select(index => DrawNode(index, random))];
        var tree = Enumerable.Range(1, Nodes - 1).Select(node => DrawLink($"L{node}", node - 1 - random.Next(Math.Min(node, 4)), node, random));
        Link[] links = [.. tree, .. Enumerable.Range(1, Loops).Select(loop => DrawLoopLink($"C{loop}", random))];
        double typicalFlow = 100.0 / Nodes;
        return new NetworkDefinition
        {
            Units = new NetworkUnits { Pressure = "bar", Flow = "kg/s" },
            Gas = Hills ? new Gas { MolarMass = 18, Temperature = 283, PseudocriticalPressure = 46, PseudocriticalTemperature = 195 } : null,
            Nodes = nodes,
            Links = links,
            Sensors = [.. PossibleSensors(nodes, links).Where((_, index) => index == 0 || random.NextDouble() < SensorShare)],
            OperatingPoint = new OperatingPoint
            {
                Pressures = new Dictionary<string, double> { [nodes[0].Id] = 70 },
                Injections = nodes.Skip(1).Where(node => node.Kind != NodeKind.Junction)
                    .ToDictionary(node => node.Id, node => typicalFlow * random.NextDouble(0.3, 2) * (node.Kind == NodeKind.Entry ? 1 : -1)),
                PressureRatios = links.Where(link => link is { IsStation: true, PressureRatio: null })
                    .ToDictionary(link => link.Id, link => DrawRatio(link.Kind, random)),
            },
        };
    }

    private static double DrawRatio(LinkKind kind, SeededRandom random) =>
        kind == LinkKind.Regulator ? random.NextDouble(0.85, 0.98) : random.NextDouble(1.02, 1.15);

    private Node DrawNode(int index, SeededRandom random) => new()
    {
        Id = $"N{index}",
        Kind = random.NextDouble() switch
        {
            _ when index == 0 => NodeKind.Entry,
            _ when index == Nodes - 1 => NodeKind.Exit,
            < 0.1 => NodeKind.Entry,
            < 0.35 => NodeKind.Junction,
            _ => NodeKind.Exit,
        },
        Height = Hills ? random.NextDouble(0, 400) : null,
    };

    private Link DrawLink(string id, int from, int to, SeededRandom random)
    {
        var kind = random.NextDouble() switch
        {
            < 0.08 when Valves => LinkKind.Valve,
            >= 0.08 and < 0.14 when Valves => LinkKind.ShortPipe,
            >= 0.14 and < 0.2 when Stations => LinkKind.Compressor,
            >= 0.2 and < 0.26 when Stations => LinkKind.Regulator,
            >= 0.26 and < 0.32 => LinkKind.Resistor,
            _ => LinkKind.Pipe,
        };
        var link = Join(id, kind, from, to, random) with { Switchable = false };
        return link switch
        {
            { IsStation: true } when random.NextDouble() < 0.5 => link with { PressureRatio = DrawRatio(kind, random) },
            { Kind: LinkKind.Pipe } when Stations && random.NextDouble() < 0.08 =>
                link with { PressureRatio = DrawRatio(kind, random), CompressorPosition = random.NextDouble() },
            { PressureRatio: null, IsStation: false } when random.NextDouble() < 0.3 => link with { From = link.To, To = link.From },
            _ => link,
        };
    }

    private Link DrawLoopLink(string id, SeededRandom random)
    {
        int from = random.Next(Nodes);
        int to = (from + 1 + random.Next(Nodes - 1)) % Nodes;
        return Join(id, Valves && random.NextDouble() < 0.3 ? LinkKind.Valve : LinkKind.Pipe, from, to, random) with { Switchable = true };
    }

    private Link Join(string id, LinkKind kind, int from, int to, SeededRandom random)
    {
        var link = new Link { Id = id, Kind = kind, From = $"N{from}", To = $"N{to}" };
        return link.IsResistive ? link with { Coefficient = Math.Exp(random.NextDouble(-4, -1)), Tolerance = Imperfect ? 0.05 : null } : link;
    }

    private IEnumerable<Sensor> PossibleSensors(Node[] nodes, Link[] links) =>
        nodes.Select(node => Measure("p", SensorKind.Pressure, node.Id, 0.1))
            .Concat(nodes.Where(node => node.Kind != NodeKind.Junction).Select(node => Measure("q", SensorKind.Injection, node.Id, 0.5)))
            .Concat(links.Select(link => Measure("f", SensorKind.Flow, link.Id, 0.5)));

    private Sensor Measure(string prefix, SensorKind kind, string at, double sigma) =>
        new() { Id = prefix + at, Kind = kind, At = at, Sigma = sigma, Bias = Imperfect ? 0.3 * sigma : 0 };
}
