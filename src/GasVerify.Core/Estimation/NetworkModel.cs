using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GasVerify.Core.Networks;
using GasVerify.Core.Numerics;
using GasVerify.Core.Screening;

namespace GasVerify.Core.Estimation;

/// <summary>What all fits of one network share. It is computed once, and lives as long as the network does.</summary>
internal sealed class NetworkModel
{
    // About 0.1 s for one factorisation; a national network needs a thousandth of it.
    private const long MaxBlockProducts = 10_000_000;
    private const int MaxCachedElements = 200_000;

    private static readonly ConditionalWeakTable<Network, NetworkModel?> Models = [];

    private readonly ConcurrentDictionary<(Topology Links, Topology Sensors), Redundancy> _redundancies = [];

    private NetworkModel(Network network, BlockPattern pattern)
    {
        Network = network;
        Graph = new Graph(network.From, network.To, pattern);
        SensorKinds = [.. network.Sensors.Select(sensor => sensor.Kind)];
        LocalFits = new Pool<LocalFit>(() => new LocalFit(Graph));
    }

    public Network Network { get; }

    public Graph Graph { get; }

    public SensorKind[] SensorKinds { get; }

    public Pool<LocalFit> LocalFits { get; }

    public static InputError TooMeshed { get; } = new(
        "",
        "The network is too densely meshed to fit: "
        + $"one factorisation would take more than {MaxBlockProducts / 1_000_000} million block products.");

    /// <summary>The network's model, or null if it is <see cref="TooMeshed"/>.</summary>
    public static NetworkModel? Find(Network network) => Models.GetValue(network, static network =>
    {
        int[] position = BlockPattern.MinimumDegree(network.Nodes.Count, network.From, network.To);
        return BlockPattern.Analyze(position, network.From, network.To, MaxBlockProducts) is { } pattern ? new NetworkModel(network, pattern) : null;
    });

    public static NetworkModel Of(Network network) => Find(network) ?? throw new InvalidInputException([TooMeshed]);

    /// <summary>What the sensors marked in <paramref name="used"/> determine and cross-check under a topology with these roles.</summary>
    public Redundancy RedundancyOf(Topology topology, LinkRole[] roles, bool[] used)
    {
        var key = (topology, new Topology(used));
        if (!_redundancies.TryGetValue(key, out var redundancy))
        {
            if ((long)_redundancies.Count * (Graph.Nodes + Graph.Links + used.Length) > MaxCachedElements)
            {
                _redundancies.Clear();
            }

            _redundancies[key] = redundancy = new Redundancy(this, roles, used);
        }

        return redundancy;
    }
}
