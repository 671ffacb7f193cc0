using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Estimation;

/// <summary>Fits topologies of one network to one set of observations. Safe to share between threads.</summary>
internal sealed class Estimator
{
    private const int MaxCompressibilityRounds = 12;

    private readonly double[] _fixedSquares;
    private readonly LinkLaw[] _laws;
    private readonly CancellationToken _cancellation;

    public Estimator(Network network, Observations observations, CancellationToken cancellation = default)
    {
        (Model, _cancellation) = (NetworkModel.Of(network), cancellation);
        Scales = Scales.Of(network, observations);
        Observations = Resolution.Limit(network, observations, Scales);
        _fixedSquares = [.. network.Nodes.Select(node => node.FixedPressure is { } pressure ? Math.Pow(pressure / Scales.Pressure, 2) : 0)];
        _laws = LawsAt(null);
        Targets = TargetsWithout([]);
    }

    public NetworkModel Model { get; }

    public Network Network => Model.Network;

    public Observations Observations { get; }

    public Scales Scales { get; }

    /// <summary>The readings of every sensor that has some.</summary>
    public Targets Targets { get; }

    public bool HasReadings(int sensor) => double.IsFinite(Observations.Variances[sensor]);

    /// <summary>The readings with some sensors set aside.</summary>
    public Targets TargetsWithout(ReadOnlySpan<int> sensors)
    {
        var graph = Model.Graph;
        Target[] pressures = new Target[graph.Nodes], injections = new Target[graph.Nodes], flows = new Target[graph.Links];
        for (int node = 0; node < graph.Nodes; node++)
        {
            injections[node] = new Target(0, Network.Nodes[node].Kind == NodeKind.Junction ? double.PositiveInfinity : 0);
        }

        double scatter = 0;
        foreach (var (sensor, kind) in Model.SensorKinds.Index())
        {
            if (HasReadings(sensor) && !sensors.Contains(sensor))
            {
                double scale = Scales.For(kind), mean = Observations.Means[sensor] / scale, weight = scale * scale / Observations.Variances[sensor];
                var ofKind = kind == SensorKind.Pressure ? pressures : kind == SensorKind.Flow ? flows : injections;
                ref var target = ref ofKind[Network.SensorAt[sensor]];
                if (double.IsPositiveInfinity(target.Weight))
                {
                    scatter += weight * mean * mean;
                }
                else
                {
                    target = target.With(mean, weight, ref scatter);
                }
            }
        }

        return new Targets(pressures, injections, flows, new double[graph.Links], scatter);
    }

    /// <summary>Fits <paramref name="topology"/> to all readings, from no prior guess.</summary>
    public FitAttempt Fit(Topology topology) => Fit(topology, Targets, null);

    /// <summary>Fits from the optimum of a similar problem, and from no guess if there is none or that fails.</summary>
    public FitAttempt Fit(Topology topology, Targets targets, Fit? near)
    {
        if (ProblemOf(topology, targets, near?.Problem.Laws ?? _laws) is not { } problem)
        {
            return new FitAttempt(FitOutcome.Impossible);
        }

        int steps = 0;
        var fit = Minimize(topology, problem, near?.State, Accuracy.Value, ref steps)
            ?? (near is null ? null : Minimize(topology, problem, null, Accuracy.Value, ref steps));
        fit = fit is not null && Network.LawsDependOnPressure ? SettleCompressibility(fit, ref steps) : fit;
        return new FitAttempt(fit is null ? FitOutcome.NotConverged : FitOutcome.Converged, fit, steps);
    }

    /// <summary>The separation s: the chi-square of <paramref name="other"/> against the noise-free readings of <paramref name="fit"/>.</summary>
    public FitAttempt Separation(Fit fit, Topology other) => Fit(other, fit.Problem.Targets.NoiseFree(fit.State), fit);

    /// <summary>
    /// The chi-square of what <paramref name="other"/> would read against what <paramref name="fit"/> would, which is at least the
    /// separation.
    /// </summary>
    public static double Distance(Fit fit, Fit other)
    {
        using var lease = fit.Problem.Graph.Solvers.Borrow();
        lease.Item.Point.Load(other.Problem with { Targets = fit.Problem.Targets.NoiseFree(fit.State) }, other.State);
        return 2 * lease.Item.Point.Objective;
    }

    /// <summary>The same optimum with <see cref="Accuracy.State"/>, or as it was where that cannot be reached.</summary>
    public Fit Refine(Fit fit)
    {
        int steps = 0;
        return Minimize(fit.Topology, fit.Problem, fit.State, Accuracy.State, ref steps) ?? fit;
    }

    /// <summary>What the sensors with readings, less those set aside, determine and cross-check in a fit.</summary>
    public Redundancy RedundancyOf(Fit fit, ReadOnlySpan<int> setAside) => Model.RedundancyOf(fit.Topology, fit.Problem.Roles, Used(setAside));

    /// <summary>The sensor that contradicts the others most, found without a fit; -1 if none stands out.</summary>
    public int WorstSensor(Topology topology)
    {
        if (ProblemOf(topology, Targets, _laws) is not { } problem)
        {
            return -1;
        }

        var residuals = SensorResiduals.Unbent(this, problem, Model.RedundancyOf(topology, problem.Roles, Used([])), []);
        return residuals.Normalized.Index().Where(entry => Math.Abs(entry.Item ?? 0) > 10).OrderByDescending(entry => Math.Abs(entry.Item ?? 0))
            .Select(entry => entry.Index).FirstOrDefault(-1);
    }

    /// <summary>A fit's state, its laws with each κ held at its fitted value, and the chi-square of those κ.</summary>
    public (LinkLaw[] Laws, double[] Pressures, double[] Flows, double ToleranceChiSquare) InNetworkUnits(Fit fit)
    {
        double factor = Math.Pow(Scales.Pressure / Scales.Flow, 2);
        double[] kappas = fit.State.Kappas;
        return (
            [.. fit.Problem.Laws.Select((law, link) => law with { Coefficient = law.Coefficient * factor * Math.Exp(kappas[link]), Tolerance = 0 })],
            [.. Enumerable.Range(0, Model.Graph.Nodes).Select(node => fit.State.Pressure(node) * Scales.Pressure)],
            [.. fit.State.Flows.Select(flow => flow * Scales.Flow)],
            fit.Problem.Laws.Select((law, link) => law.Tolerance > 0 ? Math.Pow(kappas[link] / law.Tolerance, 2) : 0).Sum());
    }

    private FitProblem? ProblemOf(Topology topology, Targets targets, LinkLaw[] laws) =>
        LinkRoles.Assign(Model.Graph, laws, _fixedSquares, topology) is { } roles
            ? new FitProblem(Model.Graph, laws, roles, _fixedSquares, targets)
            : null;

    private bool[] Used(ReadOnlySpan<int> setAside)
    {
        bool[] used = Array.ConvertAll(Observations.Variances, double.IsFinite);
        foreach (int sensor in setAside)
        {
            used[sensor] = false;
        }

        return used;
    }

    private Fit? Minimize(Topology topology, FitProblem problem, FitState? start, Accuracy accuracy, ref int steps)
    {
        using var lease = Model.Graph.Solvers.Borrow();
        var outcome = lease.Item.Minimize(problem, start, accuracy, _cancellation);
        steps += lease.Item.Iterations;
        return outcome == FitOutcome.Converged
            ? new Fit(topology, problem, lease.Item.Point.State.Copy(), Math.Max(2 * lease.Item.Point.Objective, 0))
            : null;
    }

    /// <summary>The compressibility follows the pressures only weakly, so refitting with the last fit's values converges fast.</summary>
    private Fit? SettleCompressibility(Fit fit, ref int steps)
    {
        for (int round = 0; round < MaxCompressibilityRounds; round++)
        {
            var next = Minimize(fit.Topology, fit.Problem with { Laws = LawsAt(fit.State) }, fit.State, Accuracy.Value, ref steps);
            if (next is null || Math.Abs(next.ChiSquare - fit.ChiSquare) <= 1e-3 + (1e-4 * next.ChiSquare))
            {
                return next;
            }

            fit = next;
        }

        return null;
    }

    private LinkLaw[] LawsAt(FitState? state)
    {
        var laws = new LinkLaw[Model.Graph.Links];
        double factor = Math.Pow(Scales.Flow / Scales.Pressure, 2);
        for (int link = 0; link < laws.Length; link++)
        {
            double mean = state is null ? 1 : Network.MeanPressure(state.Pressure(Network.From[link]), state.Pressure(Network.To[link]));
            var law = Network.Law(link, mean * Scales.Pressure);
            laws[link] = law with { Coefficient = law.Coefficient * factor };
        }

        return laws;
    }
}
