namespace GasVerify.Core.Readings.Guards;

/// <summary>Warns of sensors that repeat one value. Their readings keep full weight: computed, noise-free readings look the same.</summary>
internal static class FrozenGuard
{
    private const int ShortestFrozenSeries = 10;
    private const int ShortestFrozenStretch = 30;

    public static string? Apply(List<Trace> traces)
    {
        List<string> found = [];
        foreach (var trace in traces)
        {
            int longest = trace.Count < ShortestFrozenSeries ? 0 : LongestRun(trace.Values.Span);
            if (longest == trace.Count)
            {
                found.Add($"{trace.Name} (at {Wording.Number(trace.Values.Span[0], 7)})");
            }
            else if (longest >= ShortestFrozenStretch && 4 * longest >= trace.Count)
            {
                // That stretch is one held sample, which has its length's weight in the mean.
                found.Add($"{trace.Name} (for {Wording.Whole(longest)} of {Wording.Whole(trace.Count)} readings)");
                trace.RaiseRedundancy(1 + ((double)longest * (longest - 1) / trace.Count));
            }
        }

        return found.Count == 0 ? null
            : $"{Wording.Count(found.Count, "sensor")} may be frozen, repeating exactly one value: {Wording.List(found)}.";
    }

    private static int LongestRun(ReadOnlySpan<double> values)
    {
        int longest = 1;
        for (int index = 1, start = 0; index < values.Length; index++)
        {
            start = values[index] == values[start] ? start : index;
            longest = Math.Max(longest, index - start + 1);
        }

        return longest;
    }
}
