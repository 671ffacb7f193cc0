using System.Globalization;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Readings;

/// <summary>What a quality cell says about its reading.</summary>
internal enum Quality : byte
{
    Good,
    Bad,

    /// <summary>The code 0, which is bad in OPC DA and good in OPC UA and several historians.</summary>
    Zero,

    /// <summary>The code 1, which is good as a flag and bad where 0 is good.</summary>
    One,
}

/// <summary>Reads the quality cells of one file, and decides at its end what the codes 0 and 1 meant.</summary>
internal sealed class QualityReader
{
    private static readonly string[] GoodWords = ["ok", "g", "valid", "normal", "true", "yes", "gut", "goed", "bon", "raw", "interpolated"];

    private long _zeros, _ones;
    private bool _namesGood;

    /// <summary>What was assumed about the codes.</summary>
    public string? Warning => !_namesGood && _zeros + _ones > 0
        ? $"The quality codes 0 and 1 mean different things in different historians. The commoner, {(_zeros >= _ones ? 0 : 1)}, is taken as good."
        : null;

    /// <summary>Which of the codes 0 and 1 were met and taken as bad.</summary>
    public string BadCodes => (_zeros > 0 && !IsGood(Quality.Zero), _ones > 0 && !IsGood(Quality.One)) switch
    {
        (true, true) => "0 or 1",
        (true, false) => "0",
        _ => "1",
    };

    /// <summary>Reads a column such as Questionable, where anything but "no" marks the reading.</summary>
    public static bool IsFlagged(ReadOnlySpan<char> cell) =>
        !(cell is "" or "0" || cell.Equals("false", StringComparison.OrdinalIgnoreCase) || cell.Equals("no", StringComparison.OrdinalIgnoreCase));

    public Quality Read(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
        {
            return Quality.Good;
        }

        var quality = !TryCode(cell, out double code) ? (IsGoodWord(cell) ? Quality.Good : Quality.Bad) : code switch
        {
            0 => Quality.Zero,
            1 => Quality.One,

            // OPC DA's good codes, and a percentage of good samples.
            (>= 192 and <= 219) or 100 => Quality.Good,
            _ => Quality.Bad,
        };
        _namesGood |= quality == Quality.Good;
        _zeros += quality == Quality.Zero ? 1 : 0;
        _ones += quality == Quality.One ? 1 : 0;
        return quality;
    }

    /// <summary>After the last row: 0 and 1 are bad in a file that has another way to say good.</summary>
    public bool IsGood(Quality quality) =>
        quality == Quality.Good || (!_namesGood && quality == (_zeros >= _ones ? Quality.Zero : Quality.One));

    private static bool TryCode(ReadOnlySpan<char> cell, out double code)
    {
        if (cell is ['0', 'x' or 'X', .. var digits]
            && uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint hex))
        {
            code = hex;
            return true;
        }

        bool isNumber = CsvNumber.TryParse(cell, out var number);
        code = number.Value;
        return isNumber;
    }

    private static bool IsGoodWord(ReadOnlySpan<char> cell)
    {
        foreach (string word in GoodWords)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return cell.StartsWith("good", StringComparison.OrdinalIgnoreCase);
    }
}
