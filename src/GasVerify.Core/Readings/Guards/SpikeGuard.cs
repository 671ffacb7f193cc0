using MathNet.Numerics.Statistics;

namespace GasVerify.Core.Readings.Guards;

/// <summary>Takes out readings that stand far from those around them. A running median follows ramps and steps, so those stay.</summary>
internal static class SpikeGuard
{
    /// <summary>The median is taken this far to each side, so a burst of up to this many readings is a spike.</summary>
    private const int Reach = 5;

    /// <summary>More than this share is not isolated; it is left to count as scatter.</summary>
    private const double MaxShare = 0.2;

    /// <summary>The median of |x − y| for two independent standard normal readings.</summary>
    private const double MedianDifference = 0.9539;

    public static string? Apply(List<Trace> traces, Levels levels)
    {
        List<string> found = [];
        foreach (var trace in traces)
        {
            if (trace.Count < 3 || trace.Shape.Farthest <= levels.ReadingEitherWay * trace.Sigma)
            {
                continue;
            }

            var values = trace.Values.Span;
            var kept = WithoutSpikes(values, levels.ReadingEitherWay * Math.Max(trace.Sigma, RobustScatter(values)));
            int spikes = trace.Count - kept.Length;
            if (spikes > 0 && spikes <= Math.Max(1, MaxShare * trace.Count))
            {
                found.Add($"{trace.Name} ({Wording.Whole(spikes)} of {Wording.Whole(trace.Count)})");

                // One bad row is a glitch, unless it is much of the window.
                int burst = MaxShare * trace.Count < 1 ? 1 : 2;
                trace.JumpsAtAnEnd = !values[..burst].Contains(kept.Span[0]) || !values[^burst..].Contains(kept.Span[^1]);
                trace.Replace(kept);
            }
        }

        return found.Count == 0 ? null
            : $"A verification leaves out isolated spikes in {Wording.Count(found.Count, "sensor")}: {Wording.List(found)}.";
    }

    private static double RobustScatter(ReadOnlySpan<double> values)
    {
        // A few thousand differences, spread over the series, give the median closely enough.
        int stride = 1 + (values.Length / 4096);
        var differences = new double[(values.Length - 1) / stride];
        for (int index = 0; index < differences.Length; index++)
        {
            differences[index] = Math.Abs(values[(index * stride) + 1] - values[index * stride]);
        }

        return ArrayStatistics.OrderStatisticInplace(differences, (differences.Length + 1) / 2) / MedianDifference;
    }

    private static ReadOnlyMemory<double> WithoutSpikes(ReadOnlySpan<double> values, double limit)
    {
        int width = Math.Min(values.Length, (2 * Reach) + 1);
        var kept = new double[values.Length];
        int count = 0;
        for (int index = 0; index < values.Length; index++)
        {
            var around = values.Slice(Math.Clamp(index - Reach, 0, values.Length - width), width);
            int below = 0, above = 0;
            foreach (double other in around)
            {
                below += other < values[index] - limit ? 1 : 0;
                above += other > values[index] + limit ? 1 : 0;
            }

            // The median is past the limit exactly when most of the readings are.
            if (2 * Math.Max(below, above) <= around.Length || ((index < Reach || index >= values.Length - Reach) && IsASlope(around)))
            {
                kept[count++] = values[index];
            }
        }

        return kept.AsMemory(0, count);
    }

    /// <summary>At either end the median looks one way only, and lags behind a transient. Unlike a spike, that has no single great jump.</summary>
    private static bool IsASlope(ReadOnlySpan<double> around)
    {
        double jump = 0;
        for (int index = 1; index < around.Length; index++)
        {
            jump = Math.Max(jump, Math.Abs(around[index] - around[index - 1]));
        }

        return 2 * jump < Math.Abs(around[^1] - around[0]);
    }
}
