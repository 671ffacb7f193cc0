using System.Globalization;
using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Formats.Readings;

/// <summary>What settles an ambiguous CSV file. The texts are the query options, as the user typed them.</summary>
public sealed record CsvOptions
{
    /// <summary><c>point</c> (or <c>.</c>) or <c>comma</c> (or <c>,</c>). By default the file's numbers tell.</summary>
    public string? DecimalSeparator { get; init; }

    /// <summary><c>dmy</c>, <c>mdy</c> or <c>ymd</c>, for dates such as 01/02/2026. By default the file's dates tell.</summary>
    public string? DateOrder { get; init; }

    /// <summary>The zone of times that state no offset: <c>Europe/Berlin</c>, a Windows zone name, or <c>+01:00</c>. UTC by default.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The most entries to take, gaps included.</summary>
    public int MaxValues { get; init; } = Batch.DefaultMaxValues;

    /// <exception cref="InvalidInputException">An option has a value that means nothing; all such are listed.</exception>
    internal (char? DecimalSeparator, DateOrder? DateOrder, TimeZoneInfo? Zone) Parse()
    {
        List<InputError> errors = [];
        var parsed = (
            Option(DecimalSeparator, "decimalSeparator", ParseSeparator, "point or comma"),
            Option(DateOrder, "dateOrder", ParseOrder, "dmy, mdy or ymd"),
            Option(TimeZone, "timeZone", ParseZone, "a zone such as Europe/Berlin or UTC, or an offset such as +01:00"));
        InvalidInputException.ThrowIfAny(errors);
        return parsed;

        T? Option<T>(string? text, string name, Func<string, T?> parse, string choices)
        {
            var value = string.IsNullOrWhiteSpace(text) ? default : parse(text.Trim());
            if (value is null && !string.IsNullOrWhiteSpace(text))
            {
                errors.Add(new InputError(name, $"The option {name} cannot be {Phrases.Quote(text)}. Use {choices}."));
            }

            return value;
        }
    }

    private static char? ParseSeparator(string text) => text.ToUpperInvariant() switch
    {
        "." or "POINT" or "DOT" or "PERIOD" => '.',
        "," or "COMMA" => ',',
        _ => null,
    };

    private static DateOrder? ParseOrder(string text) => string.Concat(text.Where(char.IsLetter)).ToUpperInvariant() switch
    {
        "DMY" or "DAYFIRST" or "DAYMONTHYEAR" or "DDMMYYYY" => Readings.DateOrder.DayFirst,
        "MDY" or "MONTHFIRST" or "MONTHDAYYEAR" or "MMDDYYYY" => Readings.DateOrder.MonthFirst,
        "YMD" or "YEARFIRST" or "YEARMONTHDAY" or "YYYYMMDD" => Readings.DateOrder.YearFirst,
        _ => null,
    };

    private static TimeZoneInfo? ParseZone(string text)
    {
        // An unescaped plus sign in a query arrives as a space.
        string offset = (text.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) ? text[3..] : text).Trim();
        if (offset is "" or "Z")
        {
            return TimeZoneInfo.Utc;
        }

        if (TimeSpan.TryParseExact(offset.TrimStart('+', '-'), [@"h\:mm", "hhmm", "%h"], CultureInfo.InvariantCulture, out var span))
        {
            return span.TotalHours <= 14 ? TimeZoneInfo.CreateCustomTimeZone(text, offset[0] == '-' ? -span : span, text, text) : null;
        }

        bool isName = text.Length <= 64 && char.IsAsciiLetter(text[0]) && !text.Contains("..") && !text.Any(char.IsControl);
        return isName && TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone) ? zone : null;
    }
}

/// <summary>The order of the numbers in a date.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}
