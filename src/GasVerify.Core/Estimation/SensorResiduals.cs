namespace GasVerify.Core.Estimation;

/// <summary>Each sensor against a fit, in the network's units.</summary>
internal sealed class SensorResiduals
{
    // A residual with less than this share of its sensor's variance is rounding.
    private const double LeastShare = 1e-8;

    public SensorResiduals(Estimator estimator, Fit fit, Redundancy redundancy, ReadOnlySpan<int> setAside)
    {
        Covariance = new Covariance(fit.Problem, fit.State);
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
            double scale = estimator.Scales.For(kind), estimate = scale * fit.State.Quantity(kind, at);
            double spread = scale * scale * Covariance.Variance(kind, at);
            double variance = setAside.Contains(sensor) ? variances[sensor] + spread : redundancy.CrossChecked[sensor] ? variances[sensor] - spread : 0;
            Estimated[sensor] = estimate;
            Normalized[sensor] = variance > LeastShare * variances[sensor] ? (means[sensor] - estimate) / Math.Sqrt(variance) : null;
        }
    }

    public Covariance Covariance { get; }

    /// <summary>What each sensor should read; null if it has no readings, or was set aside and nothing else tells.</summary>
    public double?[] Estimated { get; }

    /// <summary>The residual over its own standard deviation. Its square estimates the chi-square that setting the sensor aside saves.</summary>
    public double?[] Normalized { get; }
}
