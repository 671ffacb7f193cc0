using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Verification;

/// <summary>The path from readings to a verdict, without the evidence that a <see cref="VerificationResult"/> adds.</summary>
internal sealed class Inquiry
{
    private readonly VerificationOptions _options;

    /// <summary>Runs the inquiry. The options must be valid, and the readings steady.</summary>
    public Inquiry(Network network, Observations observations, VerificationOptions options, SearchSettings settings)
    {
        _options = options;
        var rule = new DecisionRule(options.FalseAlarmProbability, network.SwitchableLinks.Length);
        var estimator = new Estimator(network, observations, settings.Cancellation);
        Candidates = new CandidateSet(estimator, network.Apply(options.Believed, network.Topology), rule, settings);
        Values = new FitValues(Candidates, options.Method);
        Judgement = new Judgement(Candidates, Values);
        Verdict = Decide();
    }

    public CandidateSet Candidates { get; }

    public FitValues Values { get; }

    public Judgement Judgement { get; }

    public Verdict Verdict { get; }

    /// <summary>The explanation behind a verdict that names links or sensors.</summary>
    public Candidate? Best { get; private set; }

    /// <summary>Whether the search for a cause reached its limit.</summary>
    public bool WasCutShort { get; private set; }

    private Verdict Decide()
    {
        var belief = Candidates.Belief;
        if (belief.Outcome != FitOutcome.Converged || Candidates.RedundancyOf(belief).DegreesOfFreedom == 0)
        {
            return Verdict.Inconclusive;
        }

        if (!_options.Locate && !Values.PassesFitTest(belief))
        {
            return Verdict.Mismatch;
        }

        var moves = new Moves(Candidates);
        var frontier = new Frontier(Candidates, moves);
        var search = new Search(Candidates, moves, frontier);
        if (_options.Search == SearchMethod.Exhaustive)
        {
            search.FitEveryTopology();
        }

        if (!Rejects(search))
        {
            return Verdict.Confirmed;
        }

        if (!_options.Locate)
        {
            return Verdict.Mismatch;
        }

        search.Explain();
        WasCutShort = frontier.IsOutOfWork;

        // No alarm may rest on a believed fit that only stopped at a local optimum.
        if (Candidates.Retry(belief, Candidates.All.MinBy(Candidates.Score)) && !Rejects(search))
        {
            return Verdict.Confirmed;
        }

        Best = Judgement.BestExplanation();
        return Best is null ? Verdict.Unexplained : Best.Explanation.Links.Length > 0 ? Verdict.Mismatch : Verdict.SensorFault;
    }

    private bool Rejects(Search search)
    {
        if (Values.PassesFitTest(Candidates.Belief))
        {
            search.Challenge();
        }

        return Judgement.RejectsBelief();
    }
}
