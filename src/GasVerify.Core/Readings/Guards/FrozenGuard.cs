namespace GasVerify.Core.Readings.Guards;

/// <summary>
/// Finds sensors that repeat a value, because they are stuck, held by a historian or coarsely rounded. Repeating a reading does not average
/// its error out, so each run of equal readings counts as one sample.
/// </summary>
internal static class FrozenGuard
{
    /// <summary>Fewer rounded readings are often equal by chance.</summary>
    private const int ShortestHeldSeries = 5;
    private const int ShortestFrozenSeries = 10;
    private const int ShortestFrozenStretch = 30;

    /// <summary>Scatter of this share of sigma shows that the readings were measured, not computed.</summary>
    private const double VisibleNoise = 0.1;

    public static string? Apply(List<Trace> traces)
    {
        // Computed, noise-free readings repeat too, and those keep their full weight.
        bool measured = traces.Exists(trace => trace.Movement == Movement.None && Math.Sqrt(trace.Shape.Variance) > VisibleNoise * trace.Sigma);
        List<string> found = [];
        foreach (var trace in traces.Where(trace => trace.Count >= ShortestHeldSeries))
        {
            var (runs, longest, squares) = Runs(trace.Values.Span);
            trace.IsFrozen = runs == 1 ? trace.Count >= ShortestFrozenSeries : longest >= ShortestFrozenStretch && 4 * longest >= trace.Count;
            if (measured && (trace.IsFrozen || 2 * runs < trace.Count))
            {
                // A run of m readings is one sample with weight m/n in the mean.
                trace.RaiseRedundancy(squares / trace.Count);
            }

            if (trace.IsFrozen)
            {
                found.Add(runs == 1
                    ? $"{trace.Name} (at {Wording.Number(trace.Values.Span[0], 7)})"
                    : $"{trace.Name} (for {Wording.Whole(longest)} of {Wording.Whole(trace.Count)} readings)");
            }
        }

        return found.Count == 0 ? null
            : $"{Wording.Count(found.Count, "sensor")} may be frozen, repeating exactly one value: {Wording.List(found)}. " + (measured
                ? "A verification counts a repeated value as one sample."
                : "No sensor shows noise, so a verification takes the readings as noise-free and counts them all. "
                    + "If a historian held these values, verify a single row instead.");
    }

    /// <summary>The number of runs of equal readings, the longest, and the sum of their squared lengths.</summary>
    private static (int Count, int Longest, double Squares) Runs(ReadOnlySpan<double> values)
    {
        var (count, longest, squares) = (0, 0, 0.0);
        for (int end = 1, start = 0; end <= values.Length; end++)
        {
            if (end == values.Length || values[end] != values[start])
            {
                int length = end - start;
                (count, longest, squares, start) = (count + 1, Math.Max(longest, length), squares + ((double)length * length), end);
            }
        }

        return (count, longest, squares);
    }
}
