using GasVerify.Core.Networks;

namespace GasVerify.Core.Readings;

/// <summary>Reduces a batch to what a fit needs: each sensor's mean, and how far that mean can be trusted.</summary>
public static class Observer
{
    /// <summary>The faults of a request's <c>from</c> and <c>to</c>: out of order, a batch with no times, or no reading between them.</summary>
    public static IEnumerable<InputError> CheckWindow(Batch batch, DateTimeOffset? from, DateTimeOffset? to) => new TimeWindow(from, to).Check(batch);

    /// <summary>The observations of the readings from <paramref name="from"/> to <paramref name="to"/>, both included.</summary>
    /// <exception cref="InvalidInputException">The window has faults; see <see cref="CheckWindow"/>.</exception>
    public static Observations Observe(Network network, Batch batch, DateTimeOffset? from = null, DateTimeOffset? to = null)
    {
        var window = new TimeWindow(from, to);
        InvalidInputException.ThrowIfAny([.. window.Check(batch)]);
        var (means, variances) = (new double[network.Sensors.Count], new double[network.Sensors.Count]);
        Array.Fill(variances, double.PositiveInfinity);
        foreach (var series in batch.Series)
        {
            int sensor = network.IndexOfSensor(series.SensorId);
            var values = series.Values[window.Select(series)];
            if (sensor >= 0 && network.Sensors[sensor].Enabled && values.Length > 0)
            {
                means[sensor] = network.ToNetworkUnits(sensor, values.Average());
                variances[sensor] = (Math.Pow(network.SensorSigma[sensor], 2) / values.Length) + Math.Pow(network.SensorBias[sensor], 2);
            }
        }

        return new Observations(means, variances) { Warnings = batch.Warnings };
    }
}
