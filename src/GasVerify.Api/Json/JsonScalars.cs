using System.Globalization;
using System.Text;
using System.Text.Json;

namespace GasVerify.Api.Json;

/// <summary>The single values of a request, and the words for them in an error.</summary>
internal static class JsonScalars
{
    private const int LongestText = 64 * 1024;
    private const int LongestQuotation = 80;

    /// <summary>What the JSON reader does not take: a space for the T, and an offset without its colon.</summary>
    private static readonly string[] OtherTimeFormats = ["yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];

    /// <summary>The token as a <paramref name="type"/>, or null if it is not one. A number that stands for an id means its text.</summary>
    public static object? Read(ref Utf8JsonReader reader, Type type, bool isId) => reader.TokenType switch
    {
        JsonTokenType.String when type == typeof(string) => Text(ref reader),
        JsonTokenType.String when type == typeof(DateTimeOffset) => Time(ref reader),
        JsonTokenType.String when type.IsEnum => Choice(type, Text(ref reader)),
        JsonTokenType.Number when type == typeof(string) && isId && reader.ValueSpan.Length <= LongestText =>
            Encoding.UTF8.GetString(reader.ValueSpan),
        JsonTokenType.Number when type == typeof(double) && reader.TryGetDouble(out double number) && double.IsFinite(number) => number,
        JsonTokenType.Number when type == typeof(int) && Whole(ref reader, int.MinValue, int.MaxValue) is { } whole => (int)whole,
        JsonTokenType.Number when type == typeof(long) && Whole(ref reader, long.MinValue, long.MaxValue) is { } whole => (long)whole,
        JsonTokenType.True or JsonTokenType.False when type == typeof(bool) => reader.GetBoolean(),
        _ => null,
    };

    public static string Expectation(Type type) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => $"one of {string.Join(", ", Enum.GetValues(type).Cast<Enum>().Select(WireJson.NameOf))}",
        _ when type == typeof(DateTimeOffset) => "an ISO 8601 time such as 2026-01-15T06:00:00Z",
        TypeCode.Boolean => "true or false",
        TypeCode.Double => "a finite number",
        TypeCode.Int32 => $"a whole number no larger than {int.MaxValue}",
        TypeCode.Int64 => "a whole number",
        _ => $"valid text of at most {LongestText} bytes",
    };

    public static string Describe(ref Utf8JsonReader reader)
    {
        string token = Shorten(Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(reader.ValueSpan.Length, 4 * LongestQuotation)]));
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "an array",
            JsonTokenType.String => NonFiniteLiterals.At(ref reader) ?? $"\"{token}\"",
            _ => token,
        };
    }

    public static string Shorten(string text) => text.Length <= LongestQuotation ? text : $"{text[..LongestQuotation]}…";

    /// <summary>The string at the reader, or null if it is absurdly long or escapes half of a surrogate pair.</summary>
    public static string? Text(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.ValueSpan.Length <= LongestText ? reader.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private static Enum? Choice(Type type, string? name) =>
        Enum.GetValues(type).Cast<Enum>().FirstOrDefault(value => WireJson.NameOf(value) == name);

    /// <summary>Takes 100.0 and 1e2 too, which is how some languages write whole numbers.</summary>
    private static decimal? Whole(ref Utf8JsonReader reader, decimal least, decimal most) =>
        reader.TryGetDecimal(out decimal number) && decimal.IsInteger(number) && number >= least && number <= most ? number : null;

    /// <summary>A time without an offset is UTC, so that a request means the same on every server.</summary>
    private static DateTimeOffset? Time(ref Utf8JsonReader reader)
    {
        if ((reader.ValueIsEscaped && Text(ref reader) is null) || !reader.TryGetDateTime(out var time))
        {
            const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
            return DateTimeOffset.TryParseExact(Text(ref reader), OtherTimeFormats, CultureInfo.InvariantCulture, Utc, out var other)
                ? other
                : null;
        }

        return time.Kind == DateTimeKind.Unspecified ? new DateTimeOffset(time, TimeSpan.Zero) : reader.GetDateTimeOffset().ToUniversalTime();
    }
}
