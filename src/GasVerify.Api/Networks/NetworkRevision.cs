using GasVerify.Core.Networks;

namespace GasVerify.Api.Networks;

/// <summary>One state of a stored network. It never changes, so it can be cached and shared.</summary>
internal sealed record NetworkRevision(string NetworkId, int Number, DateTime CreatedAt, Network Network, IReadOnlyList<string> Warnings);

/// <summary>A validated network about to become a revision.</summary>
/// <param name="Network">The network.</param>
/// <param name="Action">The request that it comes from.</param>
/// <param name="ReaderWarnings">What reading its file approximated or ignored.</param>
internal sealed record NetworkDraft(Network Network, NetworkAction Action, IReadOnlyList<string>? ReaderWarnings = null);

/// <summary>What is stored beside a revision's definition, so that lists and the history need not unpack it.</summary>
internal sealed record RevisionNotes(
    string? Name,
    int NodeCount,
    int LinkCount,
    int SensorCount,
    string Actor,
    NetworkAction Action,
    string Summary,
    IReadOnlyDictionary<string, bool> Topology,
    IReadOnlyList<string> Warnings);
