using GasVerify.Core.Causes;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Verification;

/// <summary>
/// A sudden change sends a front through the pipes, which the lumped line pack follows only roughly. What it leaves beside the true
/// cause would otherwise be named as a second one.
/// </summary>
internal static class Surge
{
    // In simulations it is mostly under this share of the change's own chi-square, and falls with the square of the time since.
    private const double GreatestShare = 0.03;
    private const double FallSeconds = 90;

    // Now and then a surge is three times as high as is allowed for, and leaves this many times the chi-square.
    private const double Extreme = 3 * 3;

    /// <summary>The chi-square that the surge may leave in the readings from a scan on.</summary>
    public static double After(Question question, ReadingWindow window, int scan)
    {
        long[] scans = window.Scans;
        double seconds = TimeSpan.FromTicks(scans[^1] - scans[scan - 1]).TotalSeconds;

        // A fault that was there before sets off no surge.
        double gain = ChiSquare(scans[scan], scans[^1]) - ChiSquare(scans[Math.Max((2 * scan) - scans.Length, 0)], scans[scan - 1]);
        return double.IsFinite(gain) ? Math.Max(gain, 0) * Math.Min(Math.Pow(FallSeconds / seconds, 2), GreatestShare) : 0;

        double ChiSquare(long from, long to) => question.FitBelief(window.Between(from, to).Observe()).Belief.ChiSquare;
    }

    /// <summary>
    /// The explanations that only a surge may have put behind the best: of each mix of kinds, those that fit best. Each size and each
    /// further cause can soak up some of a surge, so the simpler ones count. So does a cause in the network beside a faulty instrument,
    /// which leaves none.
    /// </summary>
    public static IEnumerable<Candidate> Rivals(CandidateSet candidates, Candidate best, IEnumerable<Candidate> near)
    {
        if (candidates.Unsettled <= Ranking.Tie)
        {
            return [];
        }

        var own = best.Explanation;
        candidates.FitAll([.. own.Reductions(), .. near.Prepend(best).SelectMany(other => SpecialCases.Of(other.Explanation, candidates.Network))], best);
        return candidates.All.Where(IsWithinReach).ToList()
            .Where(other => IsWithinReach(candidates.Examine(other)) && !SpecialCases.Suffice(candidates, other))
            .OrderBy(candidates.Score).GroupBy(other => other.Explanation.Kinds)
            .SelectMany(alike => alike.TakeWhile(other => other.Misfit <= alike.First().Misfit + Ranking.AlternativeMargin));

        bool IsWithinReach(Candidate other) =>
            other.Explanation.BlamesNetwork && other.Explanation.Count <= own.Count && other.Misfit <= best.Misfit + Reach(other.Explanation);

        double Reach(Explanation other) => other.Count < own.Count || other.Unknowns < own.Unknowns
            ? Ranking.AlternativeMargin + (Extreme * candidates.Unsettled)
            : own.BlamesNetwork ? double.NegativeInfinity : candidates.Unsettled;
    }
}
