using System.Collections;
using System.Globalization;
using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Readings;

/// <summary>
/// Reads the times of one file. The last row may be the one that tells 01/02 from 02/01, so a time is first a stamp: its ticks, with two
/// flags in the bits that ticks never use. <see cref="ToUtc"/> turns stamps into times once the whole file is read.
/// </summary>
internal sealed class TimeReader(DateOrder? statedOrder, TimeZoneInfo? zone)
{
    private const long IsLocal = 1L << 62;
    private const long MaySwap = long.MinValue;
    private const int MaxLength = 64;
    private const int MaxRemembered = 1 << 17;

    // A long file repeats each time once for every sensor.
    private readonly Dictionary<string, long>.AlternateLookup<ReadOnlySpan<char>> _remembered =
        new Dictionary<string, long>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly LocalTimes _localTimes = new(zone ?? TimeZoneInfo.Utc);
    private Example? _dayFirst, _monthFirst, _either;
    private bool? _dated;
    private bool _anyLocal;

    /// <summary>False if the column only counts rows or gives the time of day; the readings then have no times.</summary>
    public bool IsDated => _dated != false;

    /// <summary>Why the last cell that <see cref="TryRead"/> turned down is not a time.</summary>
    public string Problem { get; private set; } = "";

    public bool TryRead(ReadOnlySpan<char> cell, int line, int column, out long stamp)
    {
        if (TryReadIso(cell, out stamp) || _remembered.TryGetValue(cell, out stamp))
        {
            return true;
        }

        Problem = "is not a date and time. Write it as 2026-01-15T06:00:00Z";
        string text = cell.Length <= MaxLength ? cell.TrimStart('\'').ToString() : "";
        if (Read(text, new Example(line, column, text)) is not { } read)
        {
            return false;
        }

        if (_remembered.Dictionary.Count == MaxRemembered)
        {
            _remembered.Dictionary.Clear();
        }

        _remembered[cell] = stamp = read;
        return true;
    }

    /// <summary>Says why the order of day and month is still open after the last row, if it is.</summary>
    public InputError? Settle() => (_dayFirst, _monthFirst, _either) switch
    {
        ({ } day, { } month, _) => new InputError(
            month.Location, $"The file mixes date orders: {day} has the day first and {month} the month. Write all dates one way (see dateOrder)."),
        (null, null, { } either) => new InputError(
            either.Location,
            $"The date {either} is ambiguous: either the day or the month may come first, and no other row tells. "
            + "Set the query option dateOrder to dmy or mdy."),
        _ => null,
    };

    /// <summary>Replaces one series' stamps, which are in the order of the file, by UTC ticks.</summary>
    public void ToUtc(long[] stamps)
    {
        var isLocal = new BitArray(stamps.Length);
        for (int index = 0; index < stamps.Length; index++)
        {
            long ticks = stamps[index] & ~(IsLocal | MaySwap);
            isLocal[index] = (stamps[index] & IsLocal) != 0;
            stamps[index] = (stamps[index] & MaySwap) == 0 ? ticks : InSettledOrder(ticks, isLocal[index]);
        }

        if (_anyLocal && zone is not null)
        {
            _localTimes.ToUtc(stamps, isLocal);
        }
    }

    /// <summary>After <see cref="ToUtc"/>: what was assumed.</summary>
    public IEnumerable<string> Warnings()
    {
        if (!IsDated)
        {
            yield return "The time column has no dates, so the readings are taken in the order of the file and no time window can be chosen.";
        }
        else if (_anyLocal && zone is null)
        {
            yield return "The times state no offset and are read as UTC. If they are local, set the query option timeZone.";
        }

        foreach (string warning in _localTimes.Warnings())
        {
            yield return warning;
        }
    }

    /// <summary>The swap needs the date as written, so the offset rides in the last four digits of the ticks, below the millisecond.</summary>
    private static long WithOffset(long ticks, TimeSpan offset) =>
        ticks - (ticks % TimeSpan.TicksPerMillisecond) + (long)offset.TotalMinutes + TimeSpan.MinutesPerDay;

    private long InSettledOrder(long dayFirst, bool isLocal)
    {
        long rider = isLocal ? 0 : dayFirst % TimeSpan.TicksPerMillisecond;
        var written = new DateTime(dayFirst - rider);
        var settled = _monthFirst is null ? written : new DateTime(written.Year, written.Day, written.Month) + written.TimeOfDay;
        return settled.Ticks - (isLocal ? 0 : (rider - TimeSpan.MinutesPerDay) * TimeSpan.TicksPerMinute);
    }

    /// <summary>The commonest spelling, <c>2026-01-15T06:00:00</c> with or without the T or a Z, skips the general and much slower path.</summary>
    private bool TryReadIso(ReadOnlySpan<char> cell, out long stamp)
    {
        stamp = 0;
        if (_dated != true || cell is not [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ':', _, _, .. ("" or "Z") and var rest])
        {
            return false;
        }

        var (hour, minute, second) = (Digits(cell[11..13]), Digits(cell[14..16]), Digits(cell[17..19]));
        var written = new WrittenTime(Digits(cell[..4]), Digits(cell[5..7]), Digits(cell[8..10]), DateOrder.YearFirst, false, 0, "");
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 59
            || written.First < 100 || written.Ticks(DateOrder.YearFirst) is not { } day)
        {
            return false;
        }

        _anyLocal |= rest.IsEmpty;
        stamp = (day + new TimeSpan(hour, minute, second).Ticks) | (rest.IsEmpty ? IsLocal : 0);
        return true;

        static int Digits(ReadOnlySpan<char> text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1;
    }

    private long? Read(string text, Example cell)
    {
        if (_dated != false && WrittenTime.TryParse(text, out var written) && FromWritten(written, cell) is { } stamp)
        {
            _dated = true;
            return stamp;
        }

        bool isNumber = CsvNumber.TryParse(text, out var number);
        if (_dated != false && isNumber && FromNumber(number.Value) is { } ticks)
        {
            _dated = true;
            return ticks;
        }

        if (_dated != true && (isNumber || WrittenTime.IsClockOnly(text)))
        {
            _dated = false;
            return 0;
        }

        return null;
    }

    /// <summary>Unix time in seconds down to nanoseconds (1973 to 2128), or a spreadsheet's day number (1982 to 2064).</summary>
    private long? FromNumber(double number)
    {
        if (number is >= 30_000 and < 60_000)
        {
            _anyLocal = true;
            return DateTime.FromOADate(number).Ticks | IsLocal;
        }

        for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000)
        {
            if (number / perSecond is >= 1e8 and < 5e9)
            {
                return DateTime.UnixEpoch.Ticks + ((long)Math.Round(number * (1e6 / perSecond)) * TimeSpan.TicksPerMicrosecond);
            }
        }

        return null;
    }

    private long? FromWritten(WrittenTime time, Example cell)
    {
        var offset = time.Offset();
        if (offset is null && time.Zone.Length > 0 && (zone is null || !time.Zone.All(char.IsLetter)))
        {
            Problem = "has a zone that is unknown or has several meanings. Set the query option timeZone";
            return null;
        }

        long Stamp(long ticks) => offset is { } known ? ticks - known.Ticks : ticks | IsLocal;
        _anyLocal |= offset is null;
        var stated = statedOrder == DateOrder.YearFirst && time.Third > 31 ? null : statedOrder;
        if ((time.Order ?? stated ?? (time.IsDotted ? DateOrder.DayFirst : null)) is { } order)
        {
            Problem = time.Order is null && stated is not null ? "is not a date in the order that dateOrder gives" : Problem;
            return time.Ticks(order) is { } ticks ? Stamp(ticks) : null;
        }

        switch (time.Ticks(DateOrder.DayFirst), time.Ticks(DateOrder.MonthFirst))
        {
            case ({ } day, { } month) when day != month:
                _either ??= cell;

                // The swap needs the written date, which 24:00 has already left.
                day -= time.TimeOfDay >= TimeSpan.TicksPerDay ? time.TimeOfDay - TimeSpan.TicksPerDay + TimeSpan.TicksPerMillisecond : 0;
                return offset is { } stamped ? WithOffset(day, stamped) | MaySwap : day | IsLocal | MaySwap;
            case ({ } day, var month):
                _dayFirst ??= month is null ? cell : null;
                return Stamp(day);
            case (null, { } month):
                _monthFirst ??= cell;
                return Stamp(month);
            default:
                return null;
        }
    }

    private readonly record struct Example(int Line, int Column, string Text)
    {
        public string Location => CsvTable.Location(Line, Column);

        public override string ToString() => $"{Phrases.Quote(Text)} ({Location})";
    }
}
