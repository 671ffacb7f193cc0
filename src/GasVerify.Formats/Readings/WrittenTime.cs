using System.Globalization;
using System.Text.RegularExpressions;

namespace GasVerify.Formats.Readings;

/// <summary>A date and time taken apart, before the order of day and month or the zone is decided.</summary>
/// <param name="First">The date's first number: a day, a month or a year.</param>
/// <param name="Second">Its second number.</param>
/// <param name="Third">Its third number.</param>
/// <param name="Order">The order of the three, where the spelling fixes it.</param>
/// <param name="IsDotted">Whether points part the date, which puts the day first wherever that is the habit.</param>
/// <param name="TimeOfDay">Ticks since midnight.</param>
/// <param name="Zone">What follows the time: an offset, a zone's abbreviation, or nothing.</param>
internal readonly partial record struct WrittenTime(int First, int Second, int Third, DateOrder? Order, bool IsDotted, long TimeOfDay, string Zone)
{
    private const string Clock = @"(?<h>\d{1,2})[:.](?<m>\d\d)([:.](?<s>\d\d)([.,:](?<f>\d{1,12}))?)?\s*((?<half>[AP])\.?M\.?)?";
    private const string ZoneSuffix = @"\s*(?<zone>(UTC|GMT)?\s*[+-]\d\d?(:?\d\d)?|[A-Z]{1,5})?$";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    /// <summary>The starts of month names in English, German, Dutch, French, Spanish, Italian and Portuguese.</summary>
    private static readonly string[][] MonthNames =
    [
        ["jan", "jän", "ene", "gen"], ["feb", "fév", "fev"], ["mar", "mär", "mrz", "mrt", "maa"], ["apr", "avr", "abr"],
        ["may", "mai", "mei", "mag"], ["jun", "juin", "giu"], ["jul", "juil", "lug"], ["aug", "aoû", "ago"],
        ["sep", "set"], ["oct", "okt", "ott", "out"], ["nov"], ["dec", "dez", "déc", "dic"],
    ];

    public static bool TryParse(string text, out WrittenTime time)
    {
        time = default;
        var match = Spelt().Match(text) is { Success: true } spelt ? spelt : Compact().Match(text);
        if (!match.Success || TimeOfDayIn(match) is not { } timeOfDay)
        {
            return false;
        }

        var (a, b, c) = (match.Groups["a"], match.Groups["b"], match.Groups["c"]);
        bool yearFirst = a.Length == 4 && char.IsAsciiDigit(a.ValueSpan[0]);
        DateOrder? order = yearFirst ? DateOrder.YearFirst
            : char.IsLetter(a.ValueSpan[0]) ? DateOrder.MonthFirst
            : char.IsLetter(b.ValueSpan[0]) ? DateOrder.DayFirst
            : null;
        bool dotted = text[a.Index + a.Length] == '.';
        time = new WrittenTime(NumberOrMonth(a), NumberOrMonth(b), Number(c), order, dotted, timeOfDay, match.Groups["zone"].Value);
        return yearFirst ? c.Length <= 2 : c.Length is 2 or 4;
    }

    /// <summary>Whether the text is a time of day with no date.</summary>
    public static bool IsClockOnly(string text) => text.Contains(':') && ClockOnly().IsMatch(text);

    /// <summary>The ticks of the time as written, if the date exists in that order.</summary>
    public long? Ticks(DateOrder order)
    {
        var (year, month, day) = order switch
        {
            DateOrder.DayFirst => (Third, Second, First),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (First, Second, Third),
        };
        year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
        return year is >= 1900 and <= 2999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day).Ticks + TimeOfDay
            : null;
    }

    /// <summary>The offset from UTC, if <see cref="Zone"/> is one or is an abbreviation with one meaning.</summary>
    public TimeSpan? Offset()
    {
        int sign = Zone.AsSpan().IndexOfAny('+', '-');
        if (sign >= 0)
        {
            string digits = Zone[(sign + 1)..].Replace(":", "");
            int number = int.TryParse(digits, CultureInfo.InvariantCulture, out int parsed) ? parsed : int.MaxValue;
            var (hours, minutes) = digits.Length > 2 ? Math.DivRem(number, 100) : (number, 0);
            return hours <= 14 && minutes < 60 ? new TimeSpan(hours, minutes, 0) * (Zone[sign] == '-' ? -1 : 1) : null;
        }

        return Zone.ToUpperInvariant() switch
        {
            "Z" or "UTC" or "GMT" or "WET" => TimeSpan.Zero,
            "CET" or "MEZ" or "WEST" => TimeSpan.FromHours(1),
            "CEST" or "MESZ" or "EET" => TimeSpan.FromHours(2),
            "EEST" => TimeSpan.FromHours(3),
            _ => null,
        };
    }

    private static long? TimeOfDayIn(Match match)
    {
        var (hour, minute, second) = (Number(match.Groups["h"]), Number(match.Groups["m"]), Number(match.Groups["s"]));
        if (match.Groups["half"] is { Success: true } half)
        {
            hour = hour > 12 ? -1 : (hour % 12) + (half.ValueSpan is "P" or "p" ? 12 : 0);
        }

        var fraction = match.Groups["f"];
        int ticks = fraction.Success ? Number(fraction.Value.PadRight(7, '0').AsSpan(0, 7)) : 0;
        bool valid = (hour is >= 0 and < 24 || (hour, minute, second) == (24, 0, 0))
            && minute is >= 0 and < 60 && second is >= 0 and <= 60 && ticks >= 0;
        return valid ? new TimeSpan(hour, minute, second).Ticks + ticks : null;
    }

    private static int Number(Group group) => group.Success ? Number(group.ValueSpan) : 0;

    private static int Number(ReadOnlySpan<char> digits) => int.TryParse(digits, CultureInfo.InvariantCulture, out int number) ? number : -1;

    private static int NumberOrMonth(Group group) => char.IsLetter(group.ValueSpan[0])
        ? 1 + Array.FindIndex(MonthNames, names => names.Any(name => group.ValueSpan.StartsWith(name, StringComparison.OrdinalIgnoreCase)))
        : Number(group);

    [GeneratedRegex(
        @"^(\p{L}{2,10}\.?,?\s+)??(?<a>\d{4}|\d\d?|\p{L}{3,10})[-/.\s]{1,2}(?<b>\d\d?|\p{L}{3,10})[-/.,\s]{1,2}(?<c>\d{1,4})"
        + @"((T|[-_:]|,?\s+)" + Clock + ZoneSuffix + "|$)",
        Options)]
    private static partial Regex Spelt();

    [GeneratedRegex(
        @"^(?<a>(19|20)\d\d)(?<b>\d\d)(?<c>\d\d)([T _-]?(?<h>\d\d):?(?<m>\d\d)(:?(?<s>\d\d)([.,](?<f>\d{1,12}))?)?" + ZoneSuffix + "|$)", Options)]
    private static partial Regex Compact();

    [GeneratedRegex("^" + Clock + "$", Options)]
    private static partial Regex ClockOnly();
}
