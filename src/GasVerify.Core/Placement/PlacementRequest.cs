using GasVerify.Core.Networks;

namespace GasVerify.Core.Placement;

/// <summary>
/// observable: the sensors determine every pressure and flow with all switchable links out of service.
/// detectable: a verification detects each single change with the target probability.
/// </summary>
public enum PlacementGoal
{
    Observable,
    Detectable,
}

/// <summary>A sensor that could be installed. One that is not enabled is never chosen.</summary>
public sealed record CandidateSensor : Sensor
{
    /// <summary>What it costs, in any one currency; 0 or more.</summary>
    public required double Cost { get; init; }
}

/// <summary>What the sensors are to achieve, and which there are to choose from.</summary>
public sealed record PlacementRequest
{
    /// <summary>What the chosen sensors are to achieve.</summary>
    public required PlacementGoal Goal { get; init; }

    /// <summary>The sensors to choose from. An empty list assesses the existing ones.</summary>
    public required IReadOnlyList<CandidateSensor> Candidates { get; init; }

    /// <summary>True counts the network's enabled sensors at no cost. False plans as if it had none, so candidates may reuse their ids.</summary>
    public bool KeepExisting { get; init; } = true;

    /// <summary>Readings per sensor in a verification. The detectable goal needs it; with the observable goal it sharpens blindSpots.</summary>
    public int? Samples { get; init; }

    /// <summary>The setting of the verifications that are planned for.</summary>
    public double FalseAlarmProbability { get; init; } = 0.001;

    /// <summary>How surely each change is to be detected.</summary>
    public double DetectionProbability { get; init; } = 0.999;

    /// <summary>The states from which changes count, as a map from link id to "in service". Links left out keep the network's state.</summary>
    public IReadOnlyDictionary<string, bool>? Believed { get; init; }

    /// <summary>Replaces the network's operating point as a whole. It is used only with samples.</summary>
    public OperatingPoint? OperatingPoint { get; init; }
}

/// <summary>The sizes past which a placement is refused.</summary>
/// <param name="Candidates">The most candidates.</param>
/// <param name="Size">With samples, the most switchable links times nodes plus links: each change's steady state is held in memory.</param>
public sealed record PlacementLimits(int Candidates = 50_000, int Size = 10_000_000);
