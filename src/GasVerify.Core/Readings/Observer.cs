using GasVerify.Core.Networks;
using GasVerify.Core.Readings.Guards;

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
        var traces = TracesIn(network, batch, window);
        var levels = new Levels(traces.Count, traces.Sum(trace => (long)trace.Count));

        // The order matters: a spike would pass for scatter, a drift for correlation, and correlation changes what scatter proves.
        string? spikes = SpikeGuard.Apply(traces, levels);
        DriftGuard.Apply(traces, levels);
        string? frozen = FrozenGuard.Apply(traces);
        string? correlated = CorrelationGuard.Apply(traces, levels);
        string? scattered = ScatterGuard.Apply(traces, levels);
        var (unsteadyReason, drifting) = MotionGuard.Judge(network, traces);

        var (means, variances) = MeansAndVariances(network, traces);
        var map = new MeanMap(network, means, variances);
        string?[] warnings =
        [
            .. batch.Warnings, Unknown(network, batch), Silent(network, variances),
            SignCheck.Warning(map), UnitCheck.Warning(map), GaugeCheck.Warning(map), drifting, frozen, spikes, scattered, correlated,
        ];
        return new Observations(means, variances) { Warnings = [.. warnings.OfType<string>()], UnsteadyReason = unsteadyReason };
    }

    private static List<Trace> TracesIn(Network network, Batch batch, TimeWindow window)
    {
        var traces = new List<Trace>(batch.Series.Count);
        foreach (var series in batch.Series)
        {
            int sensor = network.IndexOfSensor(series.SensorId);
            if (sensor >= 0 && network.Sensors[sensor].Enabled && series.Values.AsMemory(window.Select(series)) is { IsEmpty: false } values)
            {
                traces.Add(new Trace(sensor, network.Sensors[sensor], values));
            }
        }

        return traces;
    }

    private static (double[] Means, double[] Variances) MeansAndVariances(Network network, List<Trace> traces)
    {
        var (means, variances) = (new double[network.Sensors.Count], new double[network.Sensors.Count]);
        Array.Fill(variances, double.PositiveInfinity);
        foreach (var trace in traces)
        {
            var (sigma, bias) = (network.SensorSigma[trace.Index], network.SensorBias[trace.Index]);
            means[trace.Index] = network.ToNetworkUnits(trace.Index, trace.Shape.Mean);
            variances[trace.Index] = (trace.Widening * sigma * sigma / trace.EffectiveCount) + (bias * bias);
        }

        return (means, variances);
    }

    /// <summary>A stored batch may be older than the network's sensor list.</summary>
    private static string? Unknown(Network network, Batch batch) =>
        batch.Series.Select(series => series.SensorId).Where(id => network.IndexOfSensor(id) < 0).ToList() is { Count: > 0 } ids
            ? $"Ignored the readings of {Wording.Count(ids.Count, "sensor")} that the network no longer has: {Phrases.List(ids)}."
            : null;

    private static string? Silent(Network network, double[] variances) =>
        network.Sensors.Where((sensor, index) => sensor.Enabled && double.IsInfinity(variances[index]))
            .Select(sensor => sensor.Id).ToList() is { Count: > 0 } ids
            ? $"There are no readings of {Wording.Count(ids.Count, "sensor")}: {Phrases.List(ids)}."
            : null;
}
