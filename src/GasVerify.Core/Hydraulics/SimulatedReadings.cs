using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Hydraulics;

/// <summary>What the sensors give in a feasible state. The pressure on an island is unknown, so a sensor there gives nothing.</summary>
internal static class SimulatedReadings
{
    /// <summary>The true values, with the variances that means of so many <paramref name="samples"/> have.</summary>
    public static Observations NoiseFree(Network network, SteadyState state, double samples)
    {
        var (means, variances) = (new double[network.Sensors.Count], new double[network.Sensors.Count]);
        for (int sensor = 0; sensor < means.Length; sensor++)
        {
            double value = state.TrueValue(network, sensor);
            bool reads = network.Sensors[sensor].Enabled && !double.IsNaN(value);
            (means[sensor], variances[sensor]) = reads ? (value, network.VarianceOfMean(sensor, samples)) : (0, double.PositiveInfinity);
        }

        return new Observations(means, variances);
    }

    /// <summary>
    /// The means of one batch, with noise and bias drawn. Pipe error belongs to the state: see <see cref="SteadySolver.Draw"/>.
    /// </summary>
    public static Observations Draw(Network network, SteadyState state, double samples, SeededRandom random)
    {
        var observations = NoiseFree(network, state, samples);
        for (int sensor = 0; sensor < observations.Means.Length; sensor++)
        {
            // Drawn even for a silent sensor, so that disabling one leaves the others' errors as they were.
            var (error, variance) = (random.NextNormal(), observations.Variances[sensor]);
            observations.Means[sensor] += double.IsFinite(variance) ? Math.Sqrt(variance) * error : 0;
        }

        return observations;
    }

    /// <summary>A reading from each sensor at each of the times, in its own unit and sign, with one bias for the whole batch.</summary>
    public static Batch DrawBatch(Network network, SteadyState state, long[] utcTicks, SeededRandom random,
        CancellationToken cancellation = default)
    {
        var series = new List<SensorSeries>();
        for (int sensor = 0; sensor < network.Sensors.Count; sensor++)
        {
            cancellation.ThrowIfCancellationRequested();
            double level = state.TrueValue(network, sensor) + network.SensorBias[sensor] * random.NextNormal();
            if (double.IsNaN(level))
            {
                continue;
            }

            var values = new double[utcTicks.Length];
            for (int sample = 0; sample < values.Length; sample++)
            {
                values[sample] = network.FromNetworkUnits(sensor, level + network.SensorSigma[sensor] * random.NextNormal());
            }

            series.Add(new SensorSeries(network.Sensors[sensor].Id, values, utcTicks, 0));
        }

        return new Batch(series);
    }
}
