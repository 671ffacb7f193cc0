using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;
using GasVerify.Api.Jobs;
using GasVerify.Api.Json;
using GasVerify.Core.Verification;

namespace GasVerify.Api.Metrics;

/// <summary>What this process has run since it started.</summary>
internal sealed class JobMetrics
{
    public const string MeterName = "GasVerify";

    private static readonly double[] BucketSeconds = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 300, 1800];

    private readonly Histogram<double> _duration;
    private readonly Counter<long> _verdicts;

    public JobMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        _duration = meter.CreateHistogram(
            "gasverify.job.duration",
            "s",
            "The time from a job's start to its stored outcome.",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = BucketSeconds });
        _verdicts = meter.CreateCounter<long>("gasverify.verdicts", description: "Verifications that succeeded, by verdict.");
    }

    /// <summary>Prometheus sees no increase in a series that first appears as 1, so an alarm would miss the first mismatch.</summary>
    public void StartAtZero()
    {
        foreach (var verdict in Enum.GetValues<Verdict>())
        {
            CountVerdict(WireJson.NameOf(verdict), 0);
        }
    }

    public void Ended(string kind, JobStatus status, TimeSpan duration) =>
        _duration.Record(duration.TotalSeconds, new("kind", kind), new("status", WireJson.NameOf(status)));

    /// <summary>Called once a result is stored, since a job may be computed twice but is stored once.</summary>
    public void Stored(JobOutput output)
    {
        if (output.Outline is not null && JsonNode.Parse(output.Outline) is JsonObject outline && outline["verdict"] is { } verdict)
        {
            CountVerdict(verdict.ToString(), 1);
        }
    }

    private void CountVerdict(string verdict, int count) => _verdicts.Add(count, new KeyValuePair<string, object?>("verdict", verdict));
}
