using GasVerify.Core.Forecasting;
using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;
using MathNet.Numerics.Distributions;

namespace GasVerify.Core.Placement;

/// <summary>
/// Tries forecasts on the real verifier. A forecast takes every pipe at its stated coefficient, but pipe errors can shrink the very flow
/// that a change diverts, and a set of sensors pruned to just reach the target has nothing in hand for that.
/// </summary>
internal sealed class Rehearsal(Network equipped, PlacementRequest request, CancellationToken cancellation)
{
    public const int Batches = 20;

    // The effort, in batches times their size.
    private const int Budget = 400_000;
    private const int BatchOverhead = 200;
    private const double Significance = 1e-3;

    /// <summary>Of the changes given, least sure first, those that the verifier misses more often than chance allows at the target.</summary>
    public int[] FindShortfalls(IEnumerable<SingleChange> changes)
    {
        int affordable = Math.Max(Budget / (Batches * (equipped.Nodes.Count + equipped.Links.Count + BatchOverhead)), 1);
        return equipped.Links.Any(link => link.Tolerance > 0) ? [.. changes.Take(affordable).Where(FallsShort).Select(change => change.Link)] : [];
    }

    private bool FallsShort(SingleChange change)
    {
        var scenario = new Scenario(equipped, change.Topology, request.OperatingPoint, cancellation);
        var options = new VerificationOptions { Believed = request.Believed, FalseAlarmProbability = request.FalseAlarmProbability, Locate = false };
        var settings = new SearchSettings { UseAllCores = false, Cancellation = cancellation };
        int detected = Enumerable.Range(0, Batches).Count(batch =>
            scenario.Draw(request.Samples!.Value, new SeededRandom(change.Link, batch), cancellation) is { } readings
            && new Inquiry(equipped, readings, options, settings).Verdict == Verdict.Mismatch);
        return Binomial.CDF(request.DetectionProbability, Batches, detected) < Significance;
    }
}
