using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;

namespace GasVerify.Core.Forecasting;

/// <summary>Measures the verifier by Monte Carlo. Each batch has its own random stream, so the threads do not affect the result.</summary>
public sealed class Study
{
    private readonly Network _network;
    private readonly StudyRequest _request;
    private readonly SearchSettings _settings;
    private readonly Scenario _unchanged;
    private readonly Scenario _changed;
    private readonly int[] _changedLinks;
    private readonly int[] _changedVerdicts = new int[Enum.GetValues<Verdict>().Length];
    private readonly int[] _unchangedVerdicts = new int[Enum.GetValues<Verdict>().Length];
    private int _named;
    private int _namedAsAlternative;

    private Study(Network network, StudyRequest request, CancellationToken cancellation)
    {
        (_network, _request) = (network, request);
        _settings = new SearchSettings { UseAllCores = false, Cancellation = cancellation };
        _unchanged = new Scenario(network, network.Apply(request.Believed, network.Topology), request.OperatingPoint, cancellation);
        _changed = new Scenario(network, network.Apply(request.Changes, _unchanged.Topology), request.OperatingPoint, cancellation);
        _changedLinks = _changed.Topology.Differences(_unchanged.Topology);
    }

    /// <summary>The faults of a request, each with its JSON pointer. A belief or a change without a steady state is one.</summary>
    public static IEnumerable<InputError> Check(Network network, StudyRequest request, StudyLimits limits)
    {
        List<InputError> errors =
        [
            .. Verifier.Check(network, request, limits.Verification),
            .. RequestChecks.Change(network, request.Believed, request.Changes, "/changes"),
            .. Simulator.CheckOperatingPoint(network, request.OperatingPoint),
        ];
        if (errors.Count == 0)
        {
            errors.AddRange(new Study(network, request, CancellationToken.None).CheckSteadyStates());
        }

        errors.AddRange(RequestChecks.Samples(request.Samples, "/samples"));
        if (request.Runs < 1 || request.Runs > limits.Runs)
        {
            errors.Add(new InputError("/runs", $"runs must be from 1 to the limit of {limits.Runs}, but is {request.Runs}."));
        }

        return errors;
    }

    /// <summary>Runs a study on all cores, with no limit on size; <see cref="Check"/> applies those.</summary>
    /// <exception cref="InvalidInputException">The request has faults.</exception>
    public static StudyResult Run(
        Network network, StudyRequest request, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Run(network, request, Environment.ProcessorCount, progress, cancellation);

    internal static StudyResult Run(
        Network network, StudyRequest request, int threads, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        InvalidInputException.ThrowIfAny([.. Check(network, request, new StudyLimits(new(int.MaxValue, int.MaxValue), int.MaxValue))]);
        var study = new Study(network, request, cancellation);
        new Workers(threads, progress, cancellation).Run(request.Runs, study.RunOnce);
        return study.ToResult();
    }

    private IEnumerable<InputError> CheckSteadyStates()
    {
        if (_unchanged.Nominal.Reason is { } ofBelief)
        {
            yield return new InputError("/believed", $"The believed topology has no steady state to draw readings from. {ofBelief}");
        }

        if (_changed.Nominal.Reason is { } ofChange)
        {
            yield return new InputError("/changes", $"The changed topology has no steady state to draw readings from. {ofChange}");
        }
    }

    private void RunOnce(int run)
    {
        Verify(_unchanged, stream: 2L * run, _unchangedVerdicts);
        if (Verify(_changed, stream: (2L * run) + 1, _changedVerdicts) is not { Best: { } best } inquiry)
        {
            return;
        }

        if (NamesTheChange(best))
        {
            Interlocked.Increment(ref _named);
        }
        else if (inquiry.Judgement.AlternativesTo(best).Any(NamesTheChange))
        {
            Interlocked.Increment(ref _namedAsAlternative);
        }
    }

    private Inquiry? Verify(Scenario scenario, long stream, int[] verdicts)
    {
        var observations = scenario.Draw(_request.Samples, new SeededRandom(_request.Seed, stream), _settings.Cancellation);
        var inquiry = observations is null ? null : new Inquiry(_network, observations, _request, _settings);
        Interlocked.Increment(ref verdicts[(int)(inquiry?.Verdict ?? Verdict.Inconclusive)]);
        return inquiry;
    }

    private bool NamesTheChange(Candidate candidate) => candidate.Explanation.Links.AsSpan().SequenceEqual(_changedLinks);

    private StudyResult ToResult()
    {
        var (changed, unchanged, runs) = (Count(_changedVerdicts), Count(_unchangedVerdicts), _request.Runs);
        return new StudyResult
        {
            Detection = Proportion.Of(changed.Alarms, runs),
            FalseAlarm = Proportion.Of(unchanged.Alarms, runs),
            Identification = Proportion.Of(_named, runs),
            IdentificationWithAlternatives = Proportion.Of(_named + _namedAsAlternative, runs),
            ChangedVerdicts = changed,
            UnchangedVerdicts = unchanged,
            Warnings = [.. WarningsAbout(changed, unchanged)],
        };

        static VerdictCounts Count(int[] verdicts) => new(
            verdicts[(int)Verdict.Confirmed], verdicts[(int)Verdict.Mismatch], verdicts[(int)Verdict.SensorFault],
            verdicts[(int)Verdict.Unexplained], verdicts[(int)Verdict.Inconclusive]);
    }

    private IEnumerable<string> WarningsAbout(VerdictCounts changed, VerdictCounts unchanged)
    {
        if (changed.Inconclusive + unchanged.Inconclusive > 0)
        {
            yield return $"{changed.Inconclusive} changed and {unchanged.Inconclusive} unchanged batches of {_request.Runs} each were "
                + "inconclusive. They count as neither a detection nor a false alarm.";
        }

        if (changed.SensorFault > 0)
        {
            yield return $"In {changed.SensorFault} of the {changed.Alarms} detections the verdict blamed a sensor and not a link.";
        }

        if (!_request.Locate)
        {
            yield return "With locate false no verdict names a link, so identification is 0.";
        }
    }
}
