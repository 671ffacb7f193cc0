namespace GasVerify.Core.Readings.Guards;

/// <summary>
/// Estimates a series' redundancy τ = 1 + 2·Σρ(k), the number of readings that are worth one independent sample: the variance of the mean
/// of n readings is τ/n times that of one.
/// </summary>
internal static class Autocorrelation
{
    /// <summary>Below this the estimated correlations are mostly noise, and summing more of them adds only error.</summary>
    private const double Negligible = 0.05;

    /// <summary>A longer series is judged by this many pairs at each lag, spread evenly over it.</summary>
    private const int MaxPairs = 1 << 16;

    /// <summary>
    /// The larger of two estimates. One sums the correlations, and so sees a slow component under white noise. The other fits a geometric
    /// decay where the correlation has halved; it scatters less, and so covers the sum where that comes out low.
    /// </summary>
    public static double Redundancy(ReadOnlySpan<double> values, SeriesShape shape)
    {
        double sum = 1, decay = 0, previous = 0;
        for (int lag = 1, last = 0; lag <= values.Length / 2 && shape.Squares > 0; last = lag, lag += Math.Max(1, lag / 3))
        {
            double correlation = Math.Max(0, 1 - (HalfMeanSquareDifference(values, lag) / shape.Variance));
            sum += lag == 1 ? 2 * correlation : ((lag - last + 1) * correlation) + ((lag - last - 1) * previous);
            if (lag == 1 || previous > 0.5)
            {
                decay = Math.Pow(correlation, 1.0 / lag);
            }

            if (correlation < Negligible)
            {
                break;
            }

            previous = correlation;
        }

        return Math.Max(sum, OfGeometricDecay(decay, values.Length));
    }

    /// <summary>
    /// An estimate raised by its own error. Its relative standard deviation is about √(2τ/n), and taking out the series' own mean makes it
    /// low by a few times τ/n. Too low a value would raise false alarms; too high a value costs only some sensitivity.
    /// </summary>
    public static double WithMargin(double redundancy, int count) =>
        Math.Min(count, redundancy * (1 + (1.5 * Math.Sqrt(redundancy / count)) + (4 * redundancy / count)));

    /// <summary>τ when ρ(k) = φ^k, from a correlation of neighbours that is low for the number of terms fitted first.</summary>
    public static double OfNeighbours(double correlation, int count, int fitted) =>
        OfGeometricDecay((correlation + ((fitted - 1.0) / count)) * (count + 1) / Math.Max(1, count - 2 - (2 * fitted)), count);

    private static double OfGeometricDecay(double decay, int count) => decay >= 1 ? count : Math.Clamp((1 + decay) / (1 - decay), 1, count);

    /// <summary>This is (1 − ρ) times the variance, and needs no estimate of the mean.</summary>
    private static double HalfMeanSquareDifference(ReadOnlySpan<double> values, int lag)
    {
        // The pairs are taken in runs, because a stride could fall in step with a historian's own sampling.
        const int Run = 256;
        int pairs = values.Length - lag, stride = Run * (1 + (pairs / MaxPairs)), taken = 0;
        double sum = 0;
        for (int start = 0; start < pairs; start += stride)
        {
            for (int index = start; index < Math.Min(pairs, start + Run); index++, taken++)
            {
                double difference = values[index + lag] - values[index];
                sum += difference * difference;
            }
        }

        return sum / (2 * taken);
    }
}
