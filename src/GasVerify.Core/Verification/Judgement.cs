using GasVerify.Core.Estimation;

namespace GasVerify.Core.Verification;

/// <summary>Draws conclusions from the candidates fitted so far.</summary>
internal sealed class Judgement(CandidateSet candidates, FitValues values)
{
    /// <summary>An explanation that scores within this of the best is an alternative.</summary>
    public const double AlternativeMargin = 9;

    public const int MaxAlternatives = 50;

    private readonly Dictionary<(Candidate, double Gain), bool> _rejects = [];

    private DecisionRule Rule => candidates.Rule;

    private Candidate Belief => candidates.Belief;

    /// <summary>The other topologies, with all sensors, best first.</summary>
    public IEnumerable<Candidate> Rivals => candidates.All
        .Where(candidate => candidate is { Outcome: FitOutcome.Converged, Explanation: { Links.Length: > 0, Sensors.Length: 0 } })
        .OrderBy(candidate => candidate.ChiSquare);

    public bool RejectsBelief() => !values.PassesFitTest(Belief) || Rivals.Any(Rejects);

    /// <summary>The explanation with the lowest score; within 1 of it links go before sensors, and ties go by id.</summary>
    public Candidate? BestExplanation()
    {
        var sound = Shortlist(IsSound, AlternativeMargin);
        if (sound is not [var lowest, ..])
        {
            return null;
        }

        // A discarded sensor fits any reading, and so beats the link that only it sees in a third of all batches.
        // Once the verdict is a mismatch either way, a link in its place is the likelier cause over the whole margin.
        double tied = Score(lowest) + 1;
        var mismatch = sound.Find(candidate => Score(candidate) <= tied && candidate.Explanation.Links.Length > 0);
        sound.RemoveAll(candidate => Score(candidate) > tied && candidate.Explanation.Items != mismatch?.Explanation.Items);
        int fewest = sound.Min(candidate => candidate.Explanation.Sensors.Length);
        sound.RemoveAll(candidate => candidate.Explanation.Sensors.Length > fewest);
        return sound.Where(candidate => Score(candidate) <= Score(sound[0]) + 0.01).MinBy(Name, StringComparer.Ordinal);
    }

    public IReadOnlyList<Candidate> AlternativesTo(Candidate best) =>
        [.. Shortlist(candidate => candidate != best && IsPlausible(candidate), AlternativeMargin, best).Take(MaxAlternatives)];

    /// <summary>The likelihood ratio test. A loose relaxation voids its calibration, so the Newton fits must reject as well.</summary>
    private bool Rejects(Candidate rival)
    {
        double gain = Belief.ChiSquare - rival.ChiSquare;
        if (gain <= 0 || rival.Explanation.Sensors.Length > 0)
        {
            return false;
        }

        if (!_rejects.TryGetValue((rival, gain), out bool rejects))
        {
            _rejects[(rival, gain)] = rejects = Exceeds(gain, rival)
                && (values.Method != FitMethod.Relaxed || Exceeds(values.ValueOf(Belief) - values.ValueOf(rival), rival));
        }

        return rejects;
    }

    /// <summary>The threshold falls with the separation, so its bounds 0 and the distance settle most cases without a fit.</summary>
    private bool Exceeds(double gain, Candidate rival)
    {
        int changes = rival.Explanation.Links.Length;
        if (gain > Rule.Threshold(0, changes))
        {
            return true;
        }

        Fit believed = candidates.FitOf(Belief), other = candidates.FitOf(rival);
        double distance = Estimator.Distance(believed, other);
        return gain > Rule.Threshold(distance, changes)
            && candidates.Estimator.Separation(believed, other.Topology).Fit is { } separation
            && gain > Rule.Threshold(Math.Min(separation.ChiSquare, distance), changes);
    }

    /// <summary>Those that meet a condition and score within a margin of the lowest that does, or of <paramref name="anchor"/>; best first.</summary>
    private List<Candidate> Shortlist(Func<Candidate, bool> condition, double margin, Candidate? anchor = null)
    {
        // No explanation has more degrees of freedom than there are sensors, which spares most of them the exact count.
        int sensors = candidates.Network.Sensors.Count;
        double reach = margin + (values.Method == FitMethod.Relaxed ? Rule.ItemCost : 0);
        double limit = anchor is null ? double.MaxValue : candidates.Score(anchor) + reach;
        List<Candidate> found = [];
        var ranked = candidates.All.Where(candidate => candidate != Belief).OrderBy(candidates.Score);
        foreach (var candidate in ranked.TakeWhile(candidate => candidates.Score(candidate) <= limit))
        {
            if (!Rule.FitTestRejects(candidate.ChiSquare - reach, sensors) && condition(candidate))
            {
                found.Add(candidate);
                limit = anchor is null ? Math.Min(limit, candidates.Score(candidate) + reach) : limit;
            }
        }

        double lowest = anchor is not null ? Score(anchor) : found.Select(Score).DefaultIfEmpty().Min();
        return [.. found.Where(candidate => Score(candidate) <= lowest + margin).OrderBy(Score)];
    }

    /// <summary>It fits, and each item pays for itself or the likelihood ratio test vouches for it.</summary>
    private bool IsSound(Candidate candidate) =>
        candidate.ChiSquare < Belief.ChiSquare && (EachItemPays(candidate) || IsVouchedFor(candidate)) && values.PassesFitTest(candidate);

    private bool EachItemPays(Candidate candidate) =>
        Subsets(candidate).All(subset => subset.ChiSquare - candidate.ChiSquare > CostBeyond(subset, candidate));

    /// <summary>Against a belief that is far off, any set with one right item passes the likelihood ratio test.</summary>
    private bool IsVouchedFor(Candidate candidate) => Rejects(candidate) && !Subsets(candidate).Any(Rejects);

    /// <summary>It fits, and no item is idle.</summary>
    private bool IsPlausible(Candidate candidate) =>
        Subsets(candidate).All(subset => subset.ChiSquare - candidate.ChiSquare > 1)
        && candidate.ChiSquare < Belief.ChiSquare
        && values.PassesFitTest(candidate);

    /// <summary>The worst of many healthy sensors can gain z² by chance, so adding one to an explanation that fits takes more.</summary>
    private double CostBeyond(Candidate subset, Candidate candidate) =>
        subset.Explanation.Sensors.Length < candidate.Explanation.Sensors.Length && subset != Belief && candidates.PassesFitTest(subset)
            ? Math.Max(Rule.ItemCost, Math.Pow(Rule.QuantileAmong(candidates.Network.Sensors.Count), 2))
            : Rule.ItemCost;

    private IEnumerable<Candidate> Subsets(Candidate candidate) =>
        candidates.FitConverged([.. candidate.Explanation.Reductions()], candidate);

    private double Score(Candidate candidate) => values.ValueOf(candidate) + (Rule.ItemCost * candidate.Explanation.Items);

    private string Name(Candidate candidate) => string.Join('\n', candidate.Explanation.Links.Select(link => candidates.Network.Links[link].Id)
        .Concat(candidate.Explanation.Sensors.Select(sensor => candidates.Network.Sensors[sensor].Id)).Order(StringComparer.Ordinal));
}
