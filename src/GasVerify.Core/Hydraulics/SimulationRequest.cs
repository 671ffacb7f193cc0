using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Hydraulics;

/// <summary>Which steady state to compute, and whether to draw readings of it.</summary>
public sealed record SimulationRequest
{
    /// <summary>Link id to "in service". Links left out keep the network's state.</summary>
    public IReadOnlyDictionary<string, bool>? Topology { get; init; }

    /// <summary>Replaces the network's operating point as a whole.</summary>
    public OperatingPoint? OperatingPoint { get; init; }

    /// <summary>Readings per sensor in a noisy batch. Leave it out for the state alone.</summary>
    public int? Samples { get; init; }

    /// <summary>One seed always gives the same batch.</summary>
    public long Seed { get; init; }

    /// <summary>The time of the batch's first reading.</summary>
    public DateTimeOffset StartTime { get; init; } = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The time between readings.</summary>
    public double IntervalSeconds { get; init; } = 10;
}

/// <summary>The size of the largest batch that a simulation draws.</summary>
public sealed record SimulationLimits
{
    /// <summary>Samples times sensors.</summary>
    public long MaxReadings { get; init; } = 10_000_000;
}

/// <summary>The steady state, or why there is none.</summary>
public sealed record SimulationResult
{
    /// <summary>Whether a steady state exists.</summary>
    public required bool Feasible { get; init; }

    /// <summary>Why it does not, naming the node.</summary>
    public string? Reason { get; init; }

    /// <summary>The state with every pipe at its stated coefficient. The pressure on an island is null.</summary>
    public NetworkState? State { get; init; }

    /// <summary>The id under which the noisy batch is stored, if one was asked for.</summary>
    public string? BatchId { get; init; }

    /// <summary>Sentences about what the state or the batch leaves out, or what looks unintended.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A result, and the batch that its caller may store and name in <see cref="SimulationResult.BatchId"/>.</summary>
public sealed record Simulation(SimulationResult Result, Batch? Batch);
