using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Tests.Readings;

/// <summary>Noise of unit variance, as instruments and historians make it.</summary>
internal delegate double[] Noise(SeededRandom random, int count);

/// <summary>A line of pipes at rest at 50 bar with a transmitter of sigma 0.1 at each node, and readings for it.</summary>
internal static class Bench
{
    public const double Level = 50;
    public const double Sigma = 0.1;

    public static DateTimeOffset Start { get; } = new(2026, 1, 15, 6, 0, 0, TimeSpan.Zero);

    /// <summary>GASVERIFY_GUARD_RUNS multiplies the number of simulated batches, to measure a rate rather than bound it.</summary>
    public static int Runs { get; } = int.TryParse(Environment.GetEnvironmentVariable("GASVERIFY_GUARD_RUNS"), out int factor) ? factor : 1;

    public static Noise White { get; } = (random, count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];

    public static Network Line(int sensors) => Network.Create(new NetworkDefinition
    {
        Units = new NetworkUnits { Pressure = "bar", Flow = "kg/s" },
        Nodes = [.. Enumerable.Range(0, sensors + 1).Select(node => new Node { Id = $"N{node}", Kind = node == 0 ? NodeKind.Entry : NodeKind.Exit })],
        Links = [.. Enumerable.Range(0, sensors).Select(link =>
            new Link { Id = $"L{link}", Kind = LinkKind.Pipe, From = $"N{link}", To = $"N{link + 1}", Coefficient = 1 })],
        Sensors = [.. Enumerable.Range(0, sensors).Select(node =>
            new Sensor { Id = $"P{node}", Kind = SensorKind.Pressure, At = $"N{node}", Sigma = Sigma })],
    });

    public static Noise Autoregressive(double coefficient) => (random, count) =>
    {
        double[] noise = White(random, count);
        for (int index = 1; index < count; index++)
        {
            noise[index] = (coefficient * noise[index - 1]) + (Math.Sqrt(1 - (coefficient * coefficient)) * noise[index]);
        }

        return noise;
    };

    /// <summary>A historian that stores one reading in <paramref name="period"/> and fills in the rest.</summary>
    public static Noise Stored(int period, bool interpolated) => (random, count) =>
    {
        int phase = random.Next(period);
        double[] stored = White(random, (count / period) + 3);
        return [.. Enumerable.Range(phase, count).Select(time =>
            double.Lerp(stored[time / period], stored[(time / period) + 1], interpolated ? (double)(time % period) / period : 0))];
    };

    public static Noise Scaled(Noise noise, double factor) => (random, count) => [.. noise(random, count).Select(value => factor * value)];

    public static Noise Named(string name) => name switch
    {
        "AR(1) 0.9" => Autoregressive(0.9),
        "AR(1) 0.5" => Autoregressive(0.5),
        "interpolated" => Stored(10, interpolated: true),
        "held" => Stored(10, interpolated: false),
        "5 sigma" => Scaled(White, 5),
        "1.4 sigma" => Scaled(White, 1.4),
        "AR(1) 0.9, 2.3 sigma" => Scaled(Autoregressive(0.9), 2.3),
        _ => throw new ArgumentException(name),
    };

    public static long[] Times(int count) => [.. Enumerable.Range(0, count).Select(index => Start.AddSeconds(10 * index).UtcTicks)];

    /// <summary>Readings about each sensor's level. <paramref name="extra"/> gives a sensor's added error at a sample, in sigmas.</summary>
    public static Batch Draw(
        Network network, SeededRandom random, int count, Noise noise, Func<int, int, double>? extra = null, Func<int, double>? levelOf = null)
    {
        long[] times = Times(count);
        return new Batch([.. network.Sensors.Select((sensor, index) =>
        {
            var (level, values) = (levelOf?.Invoke(index) ?? Level, noise(random, count));
            for (int sample = 0; sample < count; sample++)
            {
                values[sample] = level + (sensor.Sigma * (values[sample] + (extra?.Invoke(index, sample) ?? 0)));
            }

            return new SensorSeries(sensor.Id, values, times, 0);
        })]);
    }

    /// <summary>Whether the observations are the plain means and variances, with nothing said about them.</summary>
    public static bool ArePlain(Observations observations, int count) =>
        observations is { Warnings.Count: 0, UnsteadyReason: null } && observations.Variances.All(variance => variance == Sigma * Sigma / count);
}
