using GasVerify.Core.Causes;
using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;
using GasVerify.Core.Screening;

namespace GasVerify.Core.Verification;

/// <summary>The explanations fitted to one window. Each is fitted once, and the result does not depend on the threads.</summary>
internal sealed class CandidateSet
{
    // About 40 MB of fits are kept, and 15 MB of linear models; any other is repeated if it is needed again.
    private const long MaxKeptLinks = 600_000;
    private const long MaxViewedLinks = 100_000;

    private const int LargeFromLinks = 1000;

    // A screen holds a factorisation.
    private const int MaxScreens = 3;

    // The cost of one local fit, in Newton steps times links.
    private const long WorkPerEstimate = 700;

    // A fit that is this far beyond twice its degrees of freedom says little about the true state.
    private const double BentChiSquare = 200;

    // Variances under two explanations that both fit differ by less than this factor.
    private const double VarianceMargin = 4;

    private readonly Dictionary<Explanation, Candidate> _fitted = [];
    private readonly Queue<Candidate> _viewed = [];
    private long _keptLinks;

    public CandidateSet(Estimator estimator, FitAttempt belief, DecisionRule rule, SearchSettings settings)
    {
        (Estimator, Rule, Settings, Sites) = (estimator, rule, settings, CauseSites.Of(estimator.Network));
        _fitted[Explanation.None] = Belief = new Candidate(Explanation.None, null, belief);
    }

    public Estimator Estimator { get; }

    public Network Network => Estimator.Network;

    public CauseSites Sites { get; }

    public DecisionRule Rule { get; }

    public SearchSettings Settings { get; }

    public Candidate Belief { get; }

    /// <inheritdoc cref="Question.Unsettled"/>
    public double Unsettled { get; init; }

    /// <summary>The cost so far, in Newton steps times links. Unlike a clock, it is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>In the order of fitting.</summary>
    public IReadOnlyCollection<Candidate> All => _fitted.Values;

    /// <summary>Whether single changes are first estimated locally, and only those that matter are fitted in full.</summary>
    public bool Screens => Estimator.Model.Graph.Nodes >= Settings.ScreenFromNodes;

    /// <summary>Whether fits cost too much to try what only might help.</summary>
    public bool IsLarge => Network.Links.Count > LargeFromLinks;

    public Candidate? Find(Explanation explanation) => _fitted.GetValueOrDefault(explanation);

    public Hypothesis HypothesisOf(Explanation explanation) => explanation.ApplyTo(Network, Estimator.Belief);

    /// <summary>What an explanation's causes add to its score. Each after the first must gain more than a surge could give it.</summary>
    public double Cost(Explanation explanation) =>
        (Rule.ItemCost * explanation.Count) + explanation.Surcharge + (Unsettled * Math.Max(explanation.Count - 1, 0));

    /// <summary>A lower bound until the candidate is examined.</summary>
    public double Score(Candidate candidate) => candidate.Misfit + Cost(candidate.Explanation);

    /// <summary>How many fits a budget of Newton fits times links pays for.</summary>
    public int Affordable(int budget) => budget / Math.Max(Network.Links.Count, 20);

    /// <summary>Whether a fit is so far off that its state says little about the true one.</summary>
    public bool IsBent(double chiSquare) => chiSquare > BentChiSquare && chiSquare > BentChiSquare + (2 * DegreesOf(Belief));

    /// <summary>The candidate with the least key once its bounds are counted. They only add, so few need to be examined.</summary>
    public Candidate? Best(IEnumerable<Candidate> among, Func<Candidate, double> key)
    {
        List<Candidate> converged = [.. among.Where(candidate => candidate.Converged)];
        Candidate? best;
        while ((best = converged.MinBy(key)) is { Bounds: null })
        {
            Examine(best);
        }

        return best;
    }

    /// <summary>Works out the <see cref="Candidate.Bounds"/> of a candidate that converged.</summary>
    public Candidate Examine(Candidate candidate)
    {
        candidate.Bounds ??= new BoundCosts(
            candidate.Explanation.Causes.Sum(cause => cause.Type.BoundCost(ViewOf(candidate), cause.Site)),
            Sites.Bounded.Sum(bounded => SignificantBreach(candidate, bounded)));
        return candidate;
    }

    /// <summary>Whether a candidate fits better than another by more than <paramref name="least"/>, with the other's bounds if need be.</summary>
    public bool Gains(Candidate candidate, Candidate other, double least) =>
        other.Misfit - candidate.Misfit > least || Examine(other).Misfit - candidate.Misfit > least;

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
        FitAll(explanations, near).Where(candidate => candidate.Converged);

    /// <summary>Fits a candidate again from another start, in case it stopped at a local optimum; returns whether that helped.</summary>
    public bool Retry(Candidate candidate, Candidate? near)
    {
        var attempt = Attempt(candidate.Explanation, near is null ? null : FitOf(near));
        Work += (long)Network.Links.Count * attempt.Steps;
        return candidate.Improve(attempt);
    }

    /// <summary>The fit of a candidate that converged.</summary>
    public Fit FitOf(Candidate candidate) => candidate.Fit ??= Attempt(candidate.Explanation, candidate.Start).Fit!;

    public Fit RefinedFitOf(Candidate candidate)
    {
        if (!candidate.IsRefined)
        {
            (candidate.Fit, candidate.IsRefined, candidate.View) = (Estimator.Refine(FitOf(candidate)), true, null);
        }

        return FitOf(candidate);
    }

    public Redundancy RedundancyOf(Candidate candidate) => candidate.Redundancy ??= Estimator.RedundancyOf(FitOf(candidate));

    /// <summary>A free friction is the one unknown that is not in the fit problem.</summary>
    public int DegreesOf(Candidate candidate) =>
        Math.Max(RedundancyOf(candidate).DegreesOfFreedom - (FitOf(candidate).Hypothesis.FreeFriction ? 1 : 0), 0);

    public FitView ViewOf(Candidate candidate)
    {
        if (candidate.View is null)
        {
            candidate.View = FitView.At(Estimator, FitOf(candidate));
            candidate.View.Switches = Screens ? () => ScreenOf(candidate) : null;
            if (candidate != Belief)
            {
                _viewed.Enqueue(candidate);
            }

            if (_viewed.Count > Math.Max(MaxViewedLinks / Math.Max(Network.Links.Count, 1), 2))
            {
                var oldest = _viewed.Dequeue();
                oldest.View = oldest == candidate ? oldest.View : null;
            }
        }

        return candidate.View;
    }

    /// <summary>The view in which other causes can be weighed as stand-ins for one cause of a candidate.</summary>
    public FitView? ViewWithout(Candidate candidate, Suspect cause) =>
        FitView.Without(Estimator, HypothesisOf(candidate.Explanation.Without(cause)), FitOf(candidate));

    public ChangeScreen ScreenOf(Candidate candidate)
    {
        if (candidate.Screen is null)
        {
            Array.ForEach([.. All.Where(other => other.Screen is not null).OrderBy(Score).Skip(MaxScreens)], other => other.Screen = null);
            candidate.Screen = new ChangeScreen(Estimator.Model, FitOf(candidate), Settings.Map);
            Work += WorkPerEstimate * Network.SwitchableLinks.Length;
        }

        return candidate.Screen;
    }

    /// <summary>Whether it passes the fit test, with its bounds, and leaves no station in breach.</summary>
    public bool Fits(Candidate candidate) => candidate.Converged
        && !IsBent(candidate.ChiSquare - SurgeOf(candidate))
        && Passes(candidate, candidate.ChiSquare)
        && Examine(candidate).Bounds?.OfBreaches == 0
        && Passes(candidate, candidate.Misfit);

    /// <summary>The causes whose bounds a candidate breaks beyond chance.</summary>
    public IEnumerable<Suspect> Breached(Candidate candidate) => Sites.Bounded.Where(bounded => SignificantBreach(candidate, bounded) > 0);

    /// <summary>A faulty instrument sets off no surge.</summary>
    private double SurgeOf(Candidate candidate) => candidate.Explanation.BlamesNetwork ? Unsettled : 0;

    /// <summary>Each cause takes at most two degrees of freedom beside the sensors that it sets aside, which mostly spares the exact count.</summary>
    private bool Passes(Candidate candidate, double chiSquare)
    {
        double left = chiSquare - SurgeOf(candidate);
        int fewest = DegreesOf(Belief) - (2 * candidate.Explanation.Count) - HypothesisOf(candidate.Explanation).SetAside.Length;
        return (fewest > 0 && !Rule.FitTestRejects(left, fewest)) || !Rule.FitTestRejects(left, DegreesOf(candidate));
    }

    /// <summary>Noise breaks the bounds a little at every station in bypass. The belief's variances show that without another inverse.</summary>
    private double SignificantBreach(Candidate candidate, Suspect bounded)
    {
        var (view, limit) = (ViewOf(candidate), Rule.SingleCauseLimit(bounded.Type.Unknowns));
        return bounded.Type.Breach(view, ViewOf(Belief).Linear, bounded.Site) > limit / VarianceMargin
            && bounded.Type.Breach(view, view.Linear, bounded.Site) is var breach && breach > limit ? breach : 0;
    }

    private FitAttempt Attempt(Explanation explanation, Fit? start) => Estimator.Fit(HypothesisOf(explanation), start);
}
