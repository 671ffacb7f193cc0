using System.Globalization;
using System.Text.Json;

namespace GasVerify.Core.Networks;

/// <summary>Puts users' ids and numbers into messages.</summary>
public static class Phrases
{
    private const int LongestQuote = 80;
    private const int LongestList = 5;

    /// <summary>The text in quotes, on one line and of bounded length.</summary>
    public static string Quote(string? text)
    {
        var runes = (text ?? "").EnumerateRunes().Take(LongestQuote + 1).ToList();
        string shown = string.Concat(runes.Take(LongestQuote).Select(rune => System.Text.Rune.IsControl(rune) ? "?" : rune.ToString()));
        return runes.Count > LongestQuote ? $"'{shown}…'" : $"'{shown}'";
    }

    /// <summary>The first few ids in quotes, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> ids)
    {
        string first = string.Join(", ", ids.Take(LongestList).Select(Quote));
        return ids.Count > LongestList ? $"{first} and {ids.Count - LongestList} more" : first;
    }

    /// <summary>The number to six digits, whatever the culture.</summary>
    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    internal static string Kind(Enum kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());
}
