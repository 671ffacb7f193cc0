using GasVerify.Core.Networks;

namespace GasVerify.Core.Estimation;

/// <summary>Each sensor against a fit, in the network's units.</summary>
internal sealed class SensorResiduals
{
    // A residual with less than this share of its sensor's variance is rounding.
    private const double LeastShare = 1e-8;

    public SensorResiduals(Estimator estimator, Fit fit, Redundancy redundancy, ReadOnlySpan<int> setAside)
        : this(estimator, new Covariance(fit.Problem, fit.State), fit.State.Quantity, redundancy, setAside)
    {
    }

    private SensorResiduals(
        Estimator estimator, Covariance covariance, Func<SensorKind, int, double> quantity, Redundancy redundancy, ReadOnlySpan<int> setAside)
    {
        Covariance = covariance;
        var (means, variances) = estimator.Observations;
        (Estimated, Normalized) = (new double?[means.Length], new double?[means.Length]);
        foreach (var (sensor, kind) in estimator.Model.SensorKinds.Index())
        {
            int at = estimator.Network.SensorAt[sensor];
            if (!estimator.HasReadings(sensor) || !redundancy.Determines(kind, at))
            {
                continue;
            }

            // An estimate that used the sensor leans toward it; one that did not is independent of it.
            double scale = estimator.Scales.For(kind), estimate = scale * quantity(kind, at);
            double spread = scale * scale * Covariance.Variance(kind, at);
            double variance = setAside.Contains(sensor) ? variances[sensor] + spread
                : redundancy.CrossChecked[sensor] ? variances[sensor] - spread
                : 0;
            Estimated[sensor] = estimate;
            Normalized[sensor] = variance > LeastShare * variances[sensor] ? (means[sensor] - estimate) / Math.Sqrt(variance) : null;
        }
    }

    public Covariance Covariance { get; }

    /// <summary>What each sensor should read; null if it has no readings, or was set aside and nothing else tells.</summary>
    public double?[] Estimated { get; }

    /// <summary>The residual over its own standard deviation. Its square estimates the chi-square that setting the sensor aside saves.</summary>
    public double?[] Normalized { get; }

    /// <summary>
    /// The residuals of the problem linearised at its starting point. A gross error, such as a transmitter that reads zero, bends
    /// the pipes of the true optimum until healthy sensors look worse than the faulty one; here it cannot.
    /// </summary>
    public static SensorResiduals Unbent(Estimator estimator, FitProblem problem, Redundancy redundancy, ReadOnlySpan<int> setAside)
    {
        using var lease = problem.Graph.Solvers.Borrow();
        var (step, point) = (lease.Item.Step, lease.Item.Point);
        point.Load(problem, StartingPoint.Of(problem, step.System));
        step.Linearize(problem, point, Curvature.None);
        step.Solve(problem, point.State, point.Violations);
        return new SensorResiduals(estimator, new Covariance(problem, point.State), Quantity, redundancy, setAside);

        double Quantity(SensorKind kind, int at) => point.State.Quantity(kind, at) + Change(kind, at);

        double Change(SensorKind kind, int at) => kind == SensorKind.Pressure
            ? step.Direction.Squares[at] / (2 * Math.Max(point.State.Pressure(at), 1e-6))
            : step.Direction.Quantity(kind, at);
    }
}
