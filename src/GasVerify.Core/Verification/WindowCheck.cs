using GasVerify.Core.Causes;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Verification;

/// <summary>A belief against the means of one window: its test and, on request, the search for a cause.</summary>
internal sealed class WindowCheck
{
    private readonly VerificationOptions _options;
    private readonly Frontier _frontier;
    private readonly Search _search;
    private readonly Exchanges _exchanges;

    /// <summary>Fits the estimator's belief, and tests it.</summary>
    public WindowCheck(Question question, Observations observations)
    {
        _options = question.Options;
        var (estimator, belief) = question.FitBelief(observations);
        Question = question with { Allowances = estimator.Allowances, DemandIsSettled = true };
        Candidates = new CandidateSet(estimator, belief, question.Rule, question.Settings) { Unsettled = question.Unsettled };
        Values = new FitValues(Candidates, _options.Method);
        var moves = new Moves(Candidates);
        _frontier = new Frontier(Candidates, moves);
        (_search, _exchanges) = (new Search(Candidates, moves, _frontier), new Exchanges(Candidates, moves, _frontier));
        Test = new BeliefTest(Candidates, Values, _frontier);
        Ranking = new Ranking(Candidates, Values, Test);
        Verdict = TestBelief();
    }

    /// <summary>What was asked, with any allowance that the believed fit turned out to need.</summary>
    public Question Question { get; }

    public CandidateSet Candidates { get; }

    public FitValues Values { get; }

    public BeliefTest Test { get; }

    public Ranking Ranking { get; }

    /// <summary>A rejection is a mismatch until <see cref="Conclude"/> has looked for its cause.</summary>
    public Verdict Verdict { get; private set; }

    public bool IsRejected => Verdict is not (Verdict.Confirmed or Verdict.Inconclusive);

    /// <summary>The explanation behind a verdict that names causes.</summary>
    public Candidate? Best { get; private set; }

    /// <summary>Whether the search for a cause reached its limit.</summary>
    public bool WasCutShort => _frontier.IsOutOfWork;

    /// <summary>A quick guess at the cause of a rejection. The belief itself if nothing pays.</summary>
    public Candidate Sketch()
    {
        if (!IsRejected)
        {
            return Candidates.Belief;
        }

        _search.Sketch();
        var leader = _frontier.Leader();
        return leader == Candidates.Belief ? Test.Rivals.FirstOrDefault(Test.IsFavoured) ?? leader : leader;
    }

    /// <summary>The sensor that contradicts the believed fit most; null if none does.</summary>
    public Suspect? WorstSensor() =>
        Candidates.Sites.Promising(Candidates.ViewOf(Candidates.Belief), FaultySensor.Type, Question.Rule.ItemCost) is [var worst, ..] ? worst.Cause : null;

    /// <summary>Finds the cause of a rejection, if the options ask for it.</summary>
    public WindowCheck Conclude()
    {
        if (!IsRejected || !_options.Locate)
        {
            return this;
        }

        _search.Explain();
        _exchanges.Run();

        // No alarm may rest on a believed fit that only stopped at a local optimum.
        if (Candidates.Retry(Candidates.Belief, Candidates.All.MinBy(Candidates.Score)) && !Test.RejectsBelief())
        {
            Verdict = Verdict.Confirmed;
            return this;
        }

        // Ranking fits the parts of each explanation, and one of those may be better still.
        for (int known = 0; known < Candidates.All.Count;)
        {
            known = Candidates.All.Count;
            if ((Best = Ranking.Best()) is not null)
            {
                _exchanges.Around(Best);
            }
        }

        Verdict = Best is null ? Verdict.Unexplained : Best.Explanation.BlamesNetwork ? Verdict.Mismatch : Verdict.SensorFault;
        return this;
    }

    private Verdict TestBelief()
    {
        if (!Candidates.Belief.Converged || Candidates.DegreesOf(Candidates.Belief) == 0)
        {
            return Verdict.Inconclusive;
        }

        if (_options.Search == SearchMethod.Exhaustive && Question.Rule.TestsLinks && (_options.Locate || Values.Fits(Candidates.Belief)))
        {
            _search.FitEveryTopology();
        }

        bool isOutdone = Question is { FirstRival: { } rival, Rule.TestsLinks: true } && Values.Fits(Candidates.Belief)
            && Candidates.FitConverged([rival], Candidates.Belief).Any(Test.IsFavoured);
        return isOutdone || Test.RejectsBelief() ? Verdict.Mismatch : Verdict.Confirmed;
    }
}
