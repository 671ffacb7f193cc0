namespace GasVerify.Core.Hydraulics;

/// <summary>A value for each pressure, flow and injection, in the network's units; null where it is undetermined.</summary>
/// <param name="Pressures">By node id.</param>
/// <param name="Flows">By link id, positive from the link's inlet to its outlet.</param>
/// <param name="Injections">By node id, positive for supply.</param>
public sealed record NetworkState(
    IReadOnlyDictionary<string, double?> Pressures,
    IReadOnlyDictionary<string, double?> Flows,
    IReadOnlyDictionary<string, double?> Injections);
