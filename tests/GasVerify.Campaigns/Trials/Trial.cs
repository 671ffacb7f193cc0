using GasVerify.Core.Forecasting;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Core.Verification;

namespace GasVerify.Campaigns.Trials;

/// <summary>One window of readings, with the truth behind it.</summary>
/// <param name="Key">Makes it again.</param>
/// <param name="Network">As it is stated.</param>
/// <param name="Options">The belief.</param>
/// <param name="Batch">The readings.</param>
/// <param name="Minutes">Their length.</param>
/// <param name="Throughput">The network's demand.</param>
internal sealed record Trial(TrialKey Key, Network Network, VerificationOptions Options, Batch Batch, int Minutes, double Throughput)
{
    public Cause[] Truth { get; init; } = [];

    /// <summary>When the truth began, if that is among the readings.</summary>
    public DateTimeOffset? Onset { get; init; }

    /// <summary>The least fall in chi-square that one of the true causes gives, on the readings since they began.</summary>
    public double Gain { get; init; }

    public DateTimeOffset FirstReading => new(Batch.Series.SelectMany(series => series.UtcTicks!.Take(1)).Min(), TimeSpan.Zero);

    public VerificationResult Verify(VerificationOptions? options = null, DateTimeOffset? from = null) =>
        Verifier.VerifyBatch(Network, Batch, options ?? Options, from, null, new SearchSettings { UseAllCores = false });
}

/// <summary>A trial's verdict, reduced to what the tables count.</summary>
internal sealed class Outcome
{
    public static readonly TimeSpan OnsetTolerance = TimeSpan.FromMinutes(5);

    public Outcome(Trial trial, VerificationResult result)
    {
        (Key, Minutes, Truth, Verdict, Reported) = (trial.Key, trial.Minutes, trial.Truth, result.Verdict, result.Causes);
        Recognition = CauseMatch.Of(trial.Truth, result);
        OnsetIsRight = trial.Onset is { } onset ? ((result.Onset ?? trial.FirstReading) - onset).Duration() <= OnsetTolerance : result.Onset is null;
        ChiSquarePerDegree = result.BelievedFit is { DegreesOfFreedom: > 0 } fit ? fit.ChiSquare / fit.DegreesOfFreedom : null;
        SmallestLeak = new SmallestLeak(result.SmallestLeak?.Median / trial.Throughput, result.SmallestLeak?.Worst / trial.Throughput);
        var rivals = result.Alternatives.SelectMany(alternative => alternative.Causes)
            .Where(rival => !result.Causes.Any(cause => (cause.Kind, cause.Element) == (rival.Kind, rival.Element)))
            .Select(rival => rival.Element ?? "friction")
            .Concat(result.Causes.SelectMany(cause => cause.LookAlikes))
            .Append("or else only ");
        SummaryNamesRival = rivals.Any(rival => result.Summary.Contains(rival, StringComparison.Ordinal));
        Account = $"{Key}: {Minutes} min; truth {Words(Truth)} at {trial.Onset:HH:mm:ss}, gain {trial.Gain:0}; "
            + $"{Verdict} {Words(Reported)} at {result.Onset:HH:mm:ss}, {result.Alternatives.Count} alternatives, "
            + $"chi-square {result.BelievedFit?.ChiSquare:0} to {result.BestFit?.ChiSquare:0} on {result.BelievedFit?.DegreesOfFreedom}. {result.Reason}";
    }

    public TrialKey Key { get; }

    public int Minutes { get; }

    public Cause[] Truth { get; }

    public Verdict Verdict { get; }

    public IReadOnlyList<Cause> Reported { get; }

    public Recognition Recognition { get; }

    /// <summary>Within five minutes of the true one, where none means the first reading; or none where the cause began before that.</summary>
    public bool OnsetIsRight { get; }

    public bool SummaryNamesRival { get; }

    public double? ChiSquarePerDegree { get; }

    /// <summary>What the verdict states, as shares of the throughput.</summary>
    public SmallestLeak SmallestLeak { get; }

    public string Account { get; }

    public bool Alarms => Verdict is not (Verdict.Confirmed or Verdict.Inconclusive);

    public bool IsNamed => Recognition != Recognition.Missed;

    /// <summary>What went wrong, or null. A leak of a set size may be too small to find.</summary>
    public string? Failure => Key.Campaign switch
    {
        Campaign.Healthy => Alarms ? "false alarm" : Verdict == Verdict.Inconclusive ? "inconclusive" : null,
        Campaign.Leak => null,
        _ when !IsNamed => "not named",
        Campaign.Onset when !OnsetIsRight => "wrong onset",
        _ => Recognition != Recognition.Answer && !SummaryNamesRival ? "no rival in the summary" : null,
    };

    private static string Words(IEnumerable<Cause> causes) =>
        $"[{string.Join(" + ", causes.Select(cause => $"{cause.Kind} {cause.Element}{cause.Position:@0.00} {cause.InService}{cause.Size:G3}"))}]";
}
