using GasVerify.Core.Causes;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Verification;

/// <summary>
/// The best explanation and its alternatives as causes with sizes. The places where a rare cause fits about as well are folded into
/// one cause with look-alikes.
/// </summary>
internal sealed class NamedCauses
{
    // Newton fits times links. The alternatives beyond it list only the look-alikes that the search happened to fit.
    private const int LookAlikeBudget = 30_000;

    private readonly CandidateSet _candidates;
    private readonly FitValues _values;
    private readonly double _worstScore;

    public NamedCauses(CandidateSet candidates, FitValues values, Candidate best, IReadOnlyList<Candidate> near)
    {
        (_candidates, _values, _worstScore) = (candidates, values, candidates.Score(best) + Ranking.AlternativeMargin);
        int screened = Math.Max(candidates.Affordable(LookAlikeBudget), 2);
        Candidate[][] groups = [.. near.Prepend(best).GroupBy(candidate => candidate.Explanation.Pattern).Select(alike => alike.ToArray())];

        // A crowd of like sensors must not push the only explanation of another kind off the list.
        var listed = groups.DistinctBy(alike => alike[0].Explanation.Kinds).Union(groups).Take(Ranking.MaxAlternatives + 1).ToHashSet();
        var rare = listed.Where(alike => alike[0].Explanation.Rare > 0).Take(screened).ToHashSet();
        Alternative[] all = [.. groups.Where(listed.Contains).Select(alike => Describe(alike, screens: rare.Contains(alike)))];
        (Best, Alternatives) = (all[0], all[1..]);
    }

    public Alternative Best { get; }

    public IReadOnlyList<Alternative> Alternatives { get; }

    /// <summary>The causes of one candidate, without look-alikes.</summary>
    public static Cause[] CausesOf(CandidateSet candidates, Candidate candidate) =>
        [.. candidate.Explanation.Causes.Select(cause => cause.Type.Describe(candidates.ViewOf(candidate), cause.Site))];

    private Alternative Describe(Candidate[] alike, bool screens)
    {
        var candidate = alike[0];
        Cause[] causes =
        [
            .. CausesOf(_candidates, candidate).Zip(candidate.Explanation.Causes, (cause, suspect) =>
                suspect.Type.IsCommon ? cause : cause with { LookAlikes = LookAlikes(alike, suspect, screens) }),
        ];
        return new Alternative(
            causes.Where(cause => cause.InService is not null).ToDictionary(cause => cause.Element!, cause => cause.InService!.Value),
            [.. causes.Where(cause => cause.Kind == CauseKind.Sensor).Select(cause => cause.Element!)],
            _values.ValueOf(candidate))
        {
            Causes = causes,
        };
    }

    private string[] LookAlikes(Candidate[] alike, Suspect cause, bool screens)
    {
        var own = alike[0].Explanation;
        var fitted = alike.Where(other => !other.Explanation.Contains(cause))
            .SelectMany(other => other.Explanation.Except(own).Causes.Where(standIn => standIn.Type.Kind == cause.Type.Kind));
        var all = screens ? fitted.Concat(Estimated(alike[0], cause)) : fitted;
        return [.. all.Select(other => other.Element(_candidates.Network)).OfType<string>().Distinct()];
    }

    /// <summary>The other places of a cause's kind whose gain falls short of its own by no more than the margin that is left.</summary>
    private IEnumerable<Suspect> Estimated(Candidate candidate, Suspect cause)
    {
        if (_candidates.ViewWithout(candidate, cause) is not { } view)
        {
            return [];
        }

        var rest = candidate.Explanation.Without(cause);
        double margin = Math.Min(_worstScore - _candidates.Score(candidate), Ranking.AlternativeMargin);
        double least = Math.Max(cause.Type.Screen(view, cause.Site).Gain - cause.Type.Surcharge - margin, _candidates.Rule.ItemCost);
        return CauseType.Sized.Where(type => type.Kind == cause.Type.Kind)
            .SelectMany(type => _candidates.Sites.Promising(view, type, least + type.Surcharge))
            .Where(move => move.Cause != cause && !IsRefuted(move.Cause))
            .OrderByDescending(move => move.Prospect.Gain - move.Cause.Type.Surcharge).Select(move => move.Cause);

        // A full fit knows better than the estimate, and a place whose special case fits as well is listed as that.
        bool IsRefuted(Suspect other) =>
            (_candidates.Find(rest.With(other)) is { Converged: true } tried && _candidates.Score(tried) > _worstScore && !FitsAtABound(other))
            || (other.Type.SpecialCase(_candidates.Network, other.Site) is { } special
                && _candidates.Find(rest.With(special))?.Misfit < candidate.Misfit + SpecialCases.LeastGain);

        // The cost of a bound is a linear estimate, which is too high where a pipe's drop is small.
        bool FitsAtABound(Suspect other) => other.Type.Extremes(_candidates.Network, other.Site).Any(extreme =>
            _candidates.Find(rest.With(extreme)) is { } atBound && _candidates.Score(atBound) + other.Type.Surcharge <= _worstScore);
    }
}
