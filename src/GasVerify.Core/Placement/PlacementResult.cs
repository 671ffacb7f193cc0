namespace GasVerify.Core.Placement;

/// <summary>The sensors to install, and what they leave unseen.</summary>
public sealed record PlacementResult
{
    /// <summary>Ids of the chosen candidates, in the request's order.</summary>
    public required IReadOnlyList<string> Sensors { get; init; }

    /// <summary>The sum of their costs.</summary>
    public required double Cost { get; init; }

    /// <summary>
    /// Whether the goal is met at the least cost, by proof. For observable that is so whenever it is met; for detectable only if it is
    /// met at no cost and with no blind spot.
    /// </summary>
    public required bool Optimal { get; init; }

    /// <summary>
    /// Ids of the switchable links whose change is not forecast to reach the detectionProbability with these sensors.
    /// Without samples, only those whose change leaves no trace even in exact readings.
    /// </summary>
    public required IReadOnlyList<string> BlindSpots { get; init; }

    /// <summary>Whether the chosen and the kept sensors meet the observable goal.</summary>
    public required bool Observable { get; init; }

    /// <summary>Where the observable goal was asked for and is out of reach, what even all candidates leave undetermined.</summary>
    public Quantities? Undetermined { get; init; }

    /// <summary>With samples, the forecast for each switchable link's change with these sensors.</summary>
    public IReadOnlyList<LinkDetection>? Detection { get; init; }

    /// <summary>One or two sentences for an engineer.</summary>
    public required string Summary { get; init; }

    /// <summary>Sentences about what the choice does not give, or what looks unintended.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>How surely a verification notices that one link is not in its believed state.</summary>
/// <param name="Link">The link's id.</param>
/// <param name="DetectionProbability">At the request's samples; null if there is no forecast.</param>
/// <param name="Reason">Why the link is a blind spot; null if it is not.</param>
public sealed record LinkDetection(string Link, double? DetectionProbability, string? Reason);
