using GasVerify.Core.Estimation;
using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Verification;

/// <summary>Turns a finished <see cref="Inquiry"/> into a result, by id and in the network's units.</summary>
internal sealed class Evidence(Inquiry inquiry, VerificationOptions options)
{
    private CandidateSet Candidates => inquiry.Candidates;

    private Network Network => Candidates.Network;

    private Estimator Estimator => Candidates.Estimator;

    /// <summary>An inconclusive result with no fit. Readings that decide nothing exclude nothing.</summary>
    public static VerificationResult Undecided(Network network, Observations observations, string reason) => new()
    {
        Verdict = Verdict.Inconclusive,
        Summary = Sentences.Inconclusive(reason),
        Reason = reason,
        BlindSpots = [.. network.SwitchableLinks.Select(link => network.Links[link].Id)],
        Warnings = observations.Warnings,
    };

    public VerificationResult ToResult()
    {
        var belief = Candidates.Belief;
        if (belief.Outcome != FitOutcome.Converged)
        {
            int worst = Estimator.WorstSensor(Candidates.TopologyOf(belief.Explanation));
            string reason = Sentences.NoFit(belief.Outcome, worst < 0 ? null : Network.Sensors[worst].Id);
            return Undecided(Network, Estimator.Observations, reason) with { Effort = new Effort(1, 0) };
        }

        var best = inquiry.Best ?? belief;
        var findings = inquiry.Verdict == Verdict.Inconclusive
            ? Undecided(Network, Estimator.Observations, Sentences.NoRedundancy)
            : Findings(best);
        var result = findings with
        {
            BelievedFit = inquiry.Values.Summarize(belief),
            BestFit = inquiry.Values.Summarize(best),
            State = StateOf(best, (kind, at) => Candidates.RefinedFitOf(best).State.Quantity(kind, at)),
            StandardDeviations = options.StandardDeviations ? StandardDeviationsOf(best) : null,
            Residuals = ResidualsOf(best),
        };
        return result with
        {
            Summary = Sentences.Summary(result, Network.SwitchableLinks.Length),
            BelievedResiduals = best == belief ? result.Residuals : ResidualsOf(belief),
            Warnings = [.. Estimator.Observations.Warnings, .. Warnings(result)],
            Effort = new Effort(Candidates.All.DistinctBy(candidate => new Explanation(candidate.Explanation.Links, [])).Count(), 0),
        };
    }

    private VerificationResult Findings(Candidate best)
    {
        var rival = inquiry.Judgement.Rivals.FirstOrDefault();
        bool stoppedEarly = inquiry.Verdict == Verdict.Mismatch && inquiry.Best is null;
        var (changes, sensors, _) = Describe(best);
        return new VerificationResult
        {
            Verdict = inquiry.Verdict,
            Summary = "",
            Reason = inquiry.Verdict == Verdict.Unexplained ? Sentences.NothingFits(Closest()) : null,
            Changes = changes,
            FaultySensors = sensors,
            Alternatives = inquiry.Best is null ? [] : [.. inquiry.Judgement.AlternativesTo(best).Select(Describe)],
            LogLikelihoodRatio = rival is null ? null : (inquiry.Values.ValueOf(Candidates.Belief) - inquiry.Values.ValueOf(rival)) / 2,
            BlindSpots = stoppedEarly ? [] : [.. new BlindSpots(Candidates, best).Find().Select(link => Network.Links[link].Id)],
        };
    }

    private Alternative? Closest() =>
        Candidates.All.MinBy(Candidates.Score) is { } closest && closest != Candidates.Belief ? Describe(closest) : null;

    private Alternative Describe(Candidate candidate)
    {
        var topology = Candidates.TopologyOf(candidate.Explanation);
        return new Alternative(
            candidate.Explanation.Links.ToDictionary(link => Network.Links[link].Id, link => topology[link]),
            [.. candidate.Explanation.Sensors.Select(sensor => Network.Sensors[sensor].Id)],
            inquiry.Values.ValueOf(candidate));
    }

    private NetworkState StandardDeviationsOf(Candidate candidate) =>
        StateOf(candidate, (kind, at) => Math.Sqrt(Candidates.ResidualsOf(candidate).Covariance.Variance(kind, at)));

    private NetworkState StateOf(Candidate candidate, Func<SensorKind, int, double> scaledValue)
    {
        var redundancy = Candidates.RedundancyOf(candidate);
        return new NetworkState(
            ById(SensorKind.Pressure, Network.Nodes.Count, node => Network.Nodes[node].Id),
            ById(SensorKind.Flow, Network.Links.Count, link => Network.Links[link].Id),
            ById(SensorKind.Injection, Network.Nodes.Count, node => Network.Nodes[node].Id));

        Dictionary<string, double?> ById(SensorKind kind, int count, Func<int, string> id)
        {
            var values = new Dictionary<string, double?>(count);
            for (int at = 0; at < count; at++)
            {
                // What the exact balances leave of a zero is rounding.
                double value = scaledValue(kind, at);
                values.Add(id(at), !redundancy.Determines(kind, at) ? null : Math.Abs(value) < 1e-11 ? 0 : value * Estimator.Scales.For(kind));
            }

            return values;
        }
    }

    private Residual[] ResidualsOf(Candidate candidate)
    {
        var residuals = Candidates.ResidualsOf(candidate);
        return
        [
            .. Enumerable.Range(0, Network.Sensors.Count).Where(Estimator.HasReadings).Select(sensor => new Residual(
                Network.Sensors[sensor].Id, Estimator.Observations.Means[sensor], residuals.Estimated[sensor], residuals.Normalized[sensor])),
        ];
    }

    /// <summary>Among a thousand degrees of freedom the fit test does not see one sensor that is ten sigma off.</summary>
    private string[] Outliers(VerificationResult result)
    {
        double limit = Candidates.Rule.QuantileAmong(result.Residuals.Count);
        return inquiry.Best is null && inquiry.Verdict != Verdict.Confirmed ? [] :
        [
            .. result.Residuals.Where(residual => Math.Abs(residual.Normalized ?? 0) > limit && !result.FaultySensors.Contains(residual.Sensor))
                .OrderByDescending(residual => Math.Abs(residual.Normalized ?? 0)).Select(residual => residual.Sensor),
        ];
    }

    private IEnumerable<string> Warnings(VerificationResult result)
    {
        if (Candidates.All.Count(candidate => candidate.Outcome == FitOutcome.NotConverged) is > 0 and var failed)
        {
            yield return $"The fit did not converge for {failed} of the {Candidates.All.Count} explanations tried, so those are not excluded.";
        }

        if (Outliers(result) is [_, ..] outliers)
        {
            yield return $"The fit as a whole is acceptable, but these sensors are further from it than chance allows: {Phrases.List(outliers)}.";
        }

        if (inquiry.WasCutShort)
        {
            yield return "The search for a cause reached its limit of work, so there may be other explanations.";
        }

        if (result.Alternatives.Count == Judgement.MaxAlternatives)
        {
            yield return $"The list of alternatives stops at {Judgement.MaxAlternatives}, so the cause may be one that is not named.";
        }

        if (inquiry.Best is not null && result.BestFit!.DegreesOfFreedom == 0)
        {
            yield return "The explanation leaves no redundant reading, so nothing cross-checks it.";
        }

        if (inquiry.Values.AnyLoose)
        {
            yield return "The relaxation is loose: its chi-square lies below that of any real state found, "
                + "so the p-value is too high and a change is harder to detect.";
        }

        if (inquiry.Values.AnyUnsolved)
        {
            yield return "The semidefinite solver did not converge for a topology, whose Newton fit was used instead.";
        }
    }
}
