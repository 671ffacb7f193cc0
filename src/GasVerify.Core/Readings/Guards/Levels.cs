using MathNet.Numerics.Distributions;

namespace GasVerify.Core.Readings.Guards;

/// <summary>
/// The guards' thresholds, in standard deviations. Eight tests can set a guard off: spikes, ramps, steps, the common trend, and
/// correlation and scatter, each singly and pooled. Each gets the same probability per batch, shared among its sensors or readings.
/// </summary>
internal readonly struct Levels(int sensors, long readings)
{
    /// <summary>Eight of these stay well under the promise of 1 batch in 10,000.</summary>
    public const double PerTest = 5e-6;

    /// <summary>Once a fault is known to be widespread, this much evidence shows it in one more sensor.</summary>
    public const double Lenient = 2;

    public static double Pooled { get; } = Quantile(PerTest);

    public static double PooledEitherWay { get; } = Quantile(PerTest / 2);

    public double Sensor { get; } = Quantile(PerTest / Math.Max(sensors, 1));

    public double SensorEitherWay { get; } = Quantile(PerTest / 2 / Math.Max(sensors, 1));

    public double ReadingEitherWay { get; } = Quantile(PerTest / 2 / Math.Max(readings, 1));

    /// <summary>How much a squared threshold z² grows when the variance is estimated: Student's t has t² ≈ ν(exp(z²/ν) − 1).</summary>
    public static double StudentFactor(double squaredLevel, double freedom) =>
        freedom * (Math.Exp(Math.Min(squaredLevel / freedom, 100)) - 1) / squaredLevel;

    private static double Quantile(double tail) => -Normal.InvCDF(0, 1, tail);
}
