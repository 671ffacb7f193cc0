using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;
using GasVerify.Core.Screening;

namespace GasVerify.Core.Verification;

/// <summary>The explanations that one verification has fitted. Each is fitted once, and the result does not depend on the threads.</summary>
internal sealed class CandidateSet
{
    // About 40 MB of fits are kept; any other is repeated if it is needed again.
    private const long MaxKeptLinks = 750_000;
    private const long WorkPerEstimate = 700;

    private readonly Dictionary<Explanation, Candidate> _fitted = [];
    private readonly Topology _believed;
    private long _keptLinks;

    public CandidateSet(Estimator estimator, Topology believed, DecisionRule rule, SearchSettings settings)
    {
        (Estimator, _believed, Rule, Settings) = (estimator, believed, rule, settings);
        Belief = FitAll([Explanation.None], null)[0];
    }

    public Estimator Estimator { get; }

    public Network Network => Estimator.Network;

    public DecisionRule Rule { get; }

    public SearchSettings Settings { get; }

    public Candidate Belief { get; }

    /// <summary>The cost so far, in Newton steps times links. Unlike a clock, it is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>In the order of fitting.</summary>
    public IReadOnlyCollection<Candidate> All => _fitted.Values;

    /// <summary>Whether single changes are first estimated locally, and only those that matter are fitted in full.</summary>
    public bool Screens => Estimator.Model.Graph.Nodes >= Settings.ScreenFromNodes;

    public Candidate? Find(Explanation explanation) => _fitted.GetValueOrDefault(explanation);

    public Topology TopologyOf(Explanation explanation) => _believed.Toggle(explanation.Links);

    public double Score(Candidate candidate) => candidate.ChiSquare + (Rule.ItemCost * candidate.Explanation.Items);

    /// <summary>Whether a fit is so far off that its state says little about the true one.</summary>
    public bool IsBent(double chiSquare) => chiSquare > 200 && chiSquare > 200 + (2 * RedundancyOf(Belief).DegreesOfFreedom);

    /// <summary>Fits those that are new. A bent fit is a worse start than none.</summary>
    public Candidate[] FitAll(IReadOnlyList<Explanation> explanations, Candidate? near)
    {
        Explanation[] missing = [.. explanations.Where(explanation => !_fitted.ContainsKey(explanation)).Distinct()];
        var start = near is null || missing.Length == 0 || IsBent(near.ChiSquare) ? null : FitOf(near);
        int links = Network.Links.Count;
        long kept = (MaxKeptLinks - _keptLinks) / Math.Max(links, 1);
        var candidates = Settings.Map(missing.Length, links, index =>
        {
            var candidate = new Candidate(missing[index], start, Attempt(missing[index], start));
            candidate.Fit = index < kept ? candidate.Fit : null;
            return candidate;
        });
        Work += (long)links * candidates.Sum(candidate => candidate.Steps);
        _keptLinks += (long)links * missing.Length;
        Array.ForEach(candidates, candidate => _fitted.Add(candidate.Explanation, candidate));
        return [.. explanations.Select(explanation => _fitted[explanation])];
    }

    public IEnumerable<Candidate> FitConverged(IReadOnlyList<Explanation> explanations, Candidate? near) =>
        FitAll(explanations, near).Where(candidate => candidate.Outcome == FitOutcome.Converged);

    /// <summary>Fits a candidate again from another start, in case it stopped at a local optimum; returns whether that helped.</summary>
    public bool Retry(Candidate candidate, Candidate? near) =>
        candidate.Improve(Attempt(candidate.Explanation, near is null ? null : FitOf(near)));

    /// <summary>The fit of a candidate that converged.</summary>
    public Fit FitOf(Candidate candidate) => candidate.Fit ??= Attempt(candidate.Explanation, candidate.Start).Fit!;

    public Fit RefinedFitOf(Candidate candidate)
    {
        if (!candidate.IsRefined)
        {
            (candidate.Fit, candidate.IsRefined) = (Estimator.Refine(FitOf(candidate)), true);
        }

        return FitOf(candidate);
    }

    public Redundancy RedundancyOf(Candidate candidate) =>
        candidate.Redundancy ??= Estimator.RedundancyOf(FitOf(candidate), candidate.Explanation.Sensors);

    public SensorResiduals ResidualsOf(Candidate candidate) =>
        candidate.Residuals ??= new SensorResiduals(Estimator, RefinedFitOf(candidate), RedundancyOf(candidate), candidate.Explanation.Sensors);

    public ChangeScreen ScreenOf(Candidate candidate)
    {
        if (candidate.Screen is null)
        {
            // A screen holds a factorisation, so only those of the best few candidates are kept.
            Array.ForEach([.. All.Where(other => other.Screen is not null).OrderBy(Score).Skip(3)], other => other.Screen = null);
            candidate.Screen = new ChangeScreen(Estimator.Model, FitOf(candidate), Settings.Map);
            Work += WorkPerEstimate * Network.SwitchableLinks.Length;
        }

        return candidate.Screen;
    }

    public bool PassesFitTest(Candidate candidate) =>
        candidate.Outcome == FitOutcome.Converged && !Rule.FitTestRejects(candidate.ChiSquare, RedundancyOf(candidate).DegreesOfFreedom);

    private FitAttempt Attempt(Explanation explanation, Fit? start)
    {
        var targets = explanation.Sensors.Length == 0 ? Estimator.Targets : Estimator.TargetsWithout(explanation.Sensors);
        return Estimator.Fit(TopologyOf(explanation), targets, start);
    }
}
