using GasVerify.Core.Causes;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Verification;

/// <summary>
/// A sudden change sends a front through the pipes, which the lumped line pack follows only roughly. What it leaves beside the true
/// cause would otherwise be named as a second one.
/// </summary>
internal static class Surge
{
    // In simulations it is up to this share of the change's own chi-square, and falls with the square of the time since.
    private const double GreatestShare = 0.03;
    private const double FallSeconds = 90;

    // A surge of twice that height leaves four times the chi-square.
    private const double Doubled = 4;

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
    /// Each size and each further cause can soak up some of a surge, and so beat the truth. These are the simpler explanations that only a
    /// surge may have put behind the best: of each mix of kinds, those that fit best.
    /// </summary>
    public static IEnumerable<Candidate> Rivals(CandidateSet candidates, Candidate best, IEnumerable<Candidate> near)
    {
        double margin = Doubled * candidates.Unsettled;
        if (margin <= Ranking.AlternativeMargin)
        {
            return [];
        }

        var own = best.Explanation;
        candidates.FitAll([.. own.Reductions(), .. near.Prepend(best).SelectMany(other => SpecialCases.Of(other.Explanation, candidates.Network))], best);
        return candidates.All.Where(other => IsSimpler(other.Explanation) && other.Misfit <= best.Misfit + margin).ToList()
            .Where(other => candidates.Examine(other).Misfit <= best.Misfit + margin && !SpecialCases.Suffice(candidates, other))
            .OrderBy(candidates.Score).GroupBy(other => other.Explanation.Kinds)
            .SelectMany(alike => alike.TakeWhile(other => other.Misfit <= alike.First().Misfit + Ranking.AlternativeMargin));

        bool IsSimpler(Explanation other) => other.BlamesNetwork && (other.Count < own.Count || (other.Count == own.Count && other.Unknowns < own.Unknowns));
    }
}
