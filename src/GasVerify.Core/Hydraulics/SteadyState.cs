using GasVerify.Core.Networks;

namespace GasVerify.Core.Hydraulics;

/// <summary>The outcome of a steady-state solve, by node and link index. The arrays are empty when there is no steady state.</summary>
/// <param name="Pressures">NaN on an island that no held pressure reaches.</param>
/// <param name="Flows">0 on a link out of service.</param>
/// <param name="Injections">Positive for supply.</param>
/// <param name="Reason">Why there is no steady state, or null.</param>
internal sealed record SteadyState(double[] Pressures, double[] Flows, double[] Injections, string? Reason = null)
{
    public bool Feasible => Reason is null;

    public static SteadyState Infeasible(string reason) => new([], [], [], reason);

    /// <summary>What a faultless sensor measures, in the network's units; NaN for a pressure on an island.</summary>
    public double TrueValue(Network network, int sensor) => network.Sensors[sensor].Kind switch
    {
        SensorKind.Pressure => Pressures[network.SensorAt[sensor]],
        SensorKind.Injection => Injections[network.SensorAt[sensor]],
        _ => Flows[network.SensorAt[sensor]],
    };

    public NetworkState ById(Network network) => new(
        ById(network.Nodes.Select(node => node.Id), Pressures),
        ById(network.Links.Select(link => link.Id), Flows),
        ById(network.Nodes.Select(node => node.Id), Injections));

    private static Dictionary<string, double?> ById(IEnumerable<string> ids, double[] values) =>
        ids.Zip(values).ToDictionary(pair => pair.First, pair => double.IsNaN(pair.Second) ? (double?)null : pair.Second);
}
