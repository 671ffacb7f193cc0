using System.Collections;
using System.Globalization;

namespace GasVerify.Formats.Readings;

/// <summary>Converts a zone's clock times to UTC, through the hour that repeats in autumn and the one that spring leaves out.</summary>
internal sealed class LocalTimes(TimeZoneInfo zone)
{
    private const long QuarterHour = 15 * TimeSpan.TicksPerMinute;

    private (long Quarter, long Offset, bool Repeats) _latest = (-1, 0, false);
    private DateTime? _missing, _undecided;

    /// <summary>Converts the entries that <paramref name="isLocal"/> marks. They are one series', in the order of the file.</summary>
    public void ToUtc(long[] ticks, BitArray isLocal)
    {
        bool newestFirst = ticks.Length > 0 && ticks[0] > ticks[^1];
        Dictionary<long, List<int>> repeatedByDay = [];
        for (int step = 0; step < ticks.Length; step++)
        {
            int index = newestFirst ? ticks.Length - 1 - step : step;
            if (!isLocal[index])
            {
                continue;
            }

            var (offset, repeats) = OffsetAt(ticks[index]);
            if (repeats)
            {
                repeatedByDay.TryAdd(ticks[index] / TimeSpan.TicksPerDay, []);
                repeatedByDay[ticks[index] / TimeSpan.TicksPerDay].Add(index);
            }
            else
            {
                ticks[index] -= offset;
            }
        }

        foreach (var entries in repeatedByDay.Values)
        {
            PlaceRepeatedHour(ticks, entries, startsTheSeries: entries[0] == (newestFirst ? ticks.Length - 1 : 0) && entries.Count < ticks.Length);
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (_missing is { } missing)
        {
            yield return $"The time {Show(missing)} does not exist in {zone.Id}, where the clocks skip that hour, and is read as standard time. "
                + "Check the query option timeZone.";
        }

        if (_undecided is { } undecided)
        {
            yield return $"The time {Show(undecided)} occurs twice in {zone.Id}, and the order of the rows does not tell which is meant. "
                + "Readings of that hour may be placed an hour off.";
        }
    }

    private static string Show(DateTime time) => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Zones change their offset on a quarter of an hour, so one look-up serves all the times within it.</summary>
    private (long Offset, bool Repeats) OffsetAt(long ticks)
    {
        if (ticks / QuarterHour != _latest.Quarter)
        {
            var time = new DateTime(ticks);
            _missing ??= zone.IsInvalidTime(time) ? time : null;
            _latest = (ticks / QuarterHour, zone.GetUtcOffset(time).Ticks, zone.IsAmbiguousTime(time));
        }

        return (_latest.Offset, _latest.Repeats);
    }

    /// <summary>The second pass through the hour begins where the clock falls back or, with one reading an hour, stands still.</summary>
    private void PlaceRepeatedHour(long[] ticks, List<int> entries, bool startsTheSeries)
    {
        var steps = Enumerable.Range(1, entries.Count - 1);
        int[] falls = [.. steps.Where(step => ticks[entries[step]] < ticks[entries[step - 1]])];
        falls = falls.Length > 0 ? falls : [.. steps.Where(step => ticks[entries[step]] == ticks[entries[step - 1]])];
        var first = new DateTime(ticks[entries[0]]);
        _undecided ??= falls.Length == 1 ? null : first;
        var offsets = zone.GetAmbiguousTimeOffsets(first);
        HashSet<long> seen = [];
        foreach (var (step, index) in entries.Index())
        {
            bool second = falls.Length switch { 0 => startsTheSeries, 1 => step >= falls[0], _ => !seen.Add(ticks[index]) };
            ticks[index] -= (second ? offsets.Min() : offsets.Max()).Ticks;
        }
    }
}
