using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Verification;

/// <summary>What a verdict says to an operator.</summary>
internal static class Sentences
{
    public const string NoRedundancy =
        "The readings have no redundancy. With no degrees of freedom they fit the belief whether it is right or wrong. "
        + "More sensors need to give readings.";

    public static string NoFit(FitOutcome outcome, string? worstSensor) => outcome == FitOutcome.Impossible
        ? "The fit of the believed topology cannot converge. Links without loss join fixed pressures that contradict each other."
        : "The fit of the believed topology did not converge. Check the fixed pressures, the station ratios and the sensors' units."
            + (worstSensor is null ? "" : $" Sensor {Phrases.Quote(worstSensor)} is furthest from the others.");

    public static string NothingFits(Alternative? closest) =>
        "No change of links or set of faulty sensors that was tried fits the readings"
        + (closest is null ? "" : Closest(closest))
        + ". A leak, a wrong pipe coefficient or unit, or a sigma, bias or tolerance stated too small can do this.";

    /// <summary>The reason's first sentence.</summary>
    public static string Inconclusive(string reason)
    {
        int end = reason.IndexOf(". ", StringComparison.Ordinal) is > 0 and var stop ? stop + 1 : reason.Length;
        return $"No verdict: {char.ToLowerInvariant(reason[0])}{reason[1..end]}";
    }

    public static string Summary(VerificationResult result, int switchable) => result.Verdict switch
    {
        Verdict.Confirmed => $"The readings agree with the believed topology{Unseen(result.BlindSpots, switchable)}.",
        Verdict.Mismatch when result.Changes.Count == 0 => "The readings contradict the believed topology; the cause was not sought.",
        Verdict.Mismatch =>
            $"The readings contradict the believed topology and show that {Clause(result.Changes, result.FaultySensors)}{Doubt(Rivals(result))}.",
        Verdict.SensorFault => $"The believed topology fits the readings if {Clause(result.Changes, result.FaultySensors)}{Doubt(Rivals(result))}.",
        Verdict.Unexplained => "The readings contradict the believed topology, and no explanation that was tried fits them.",
        _ => result.Summary,
    };

    private static string Closest(Alternative closest) =>
        $"; the closest, that {Clause(closest.Changes, closest.FaultySensors)}, "
        + $"has a chi-square of {Phrases.Number(Math.Round(closest.ChiSquare, 1))}";

    private static string Unseen(IReadOnlyList<string> blindSpots, int switchable) => blindSpots.Count switch
    {
        0 => "",
        1 => $", but cannot show the state of {Phrases.Quote(blindSpots[0])}",
        _ when blindSpots.Count == switchable => $", but cannot show the state of any of its {switchable} switchable links",
        _ => $", but cannot show the state of {blindSpots.Count} of its {switchable} switchable links",
    };

    /// <summary>An alternative that only adds to the explanation casts no doubt on it.</summary>
    private static Alternative[] Rivals(VerificationResult result) =>
    [
        .. result.Alternatives.Where(other =>
            result.Changes.Keys.Except(other.Changes.Keys).Any() || result.FaultySensors.Except(other.FaultySensors).Any()),
    ];

    private static string Doubt(Alternative[] alternatives) => alternatives.Length switch
    {
        0 => "",
        1 => $", or else {Clause(alternatives[0].Changes, alternatives[0].FaultySensors)}",
        _ => $", though {alternatives.Length} other explanations fit about as well",
    };

    private static string Clause(IReadOnlyDictionary<string, bool> changes, IReadOnlyList<string> sensors) => string.Join(" and ", new[]
    {
        Part("", [.. changes.Where(change => !change.Value).Select(change => change.Key)], "out of service"),
        Part("", [.. changes.Where(change => change.Value).Select(change => change.Key)], "in service"),
        Part(sensors.Count == 1 ? "sensor " : "sensors ", sensors, "faulty"),
    }.OfType<string>());

    private static string? Part(string noun, IReadOnlyList<string> ids, string state) =>
        ids.Count == 0 ? null : $"{noun}{Phrases.List(ids)} {(ids.Count == 1 ? "is" : "are")} {state}";
}
