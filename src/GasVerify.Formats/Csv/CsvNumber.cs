using System.Globalization;

namespace GasVerify.Formats.Csv;

/// <summary>What the spelling of a number says about the file's decimal separator.</summary>
internal enum NumberSpelling : byte
{
    /// <summary><c>1234</c>: nothing.</summary>
    Whole,

    /// <summary><c>70.02</c> or <c>1,234.5</c>.</summary>
    DecimalPoint,

    /// <summary><c>70,02</c> or <c>1.234,5</c>.</summary>
    DecimalComma,

    /// <summary><c>1.234</c>: the point may also mark thousands.</summary>
    DoubtfulPoint,

    /// <summary><c>1,234</c>: the comma may also mark thousands.</summary>
    DoubtfulComma,
}

/// <summary>A number in a cell. A doubtful mark is taken as decimal until <see cref="NumberReader.Resolve"/> decides.</summary>
internal readonly record struct CsvNumber(double Value, NumberSpelling Spelling)
{
    private const int MaxLength = 400;
    private const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsDoubtful => Spelling is NumberSpelling.DoubtfulPoint or NumberSpelling.DoubtfulComma;

    /// <summary>Reads a finite number with either decimal separator and any usual grouping. Words, NaN among them, are not numbers.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out CsvNumber number)
    {
        number = default;
        var unsigned = WithoutSign(cell is ['\'', .. var typedAsText] ? typedAsText : cell, out bool negative);
        if (unsigned.IsEmpty || unsigned.Length > MaxLength || !(char.IsAsciiDigit(unsigned[0]) || unsigned[0] is '.' or ','))
        {
            return false;
        }

        int exponent = unsigned.IndexOfAny('e', 'E');
        var mantissa = exponent < 0 ? unsigned : unsigned[..exponent];
        int mark = DecimalMark(mantissa);
        var whole = mark < 0 ? mantissa : mantissa[..mark];
        if (!IsGrouped(whole, out char grouping) || (mark >= 0 && grouping == mantissa[mark]))
        {
            return false;
        }

        if (!TryValue(unsigned, whole.Length, mark, out double value))
        {
            return false;
        }

        bool doubtful = exponent < 0 && grouping == default && mark is >= 1 and <= 3 && mantissa.Length == mark + 4 && whole[0] != '0';
        number = new CsvNumber(negative ? -value : value, SpellingOf(mark < 0 ? default : mantissa[mark], grouping, doubtful));
        return true;
    }

    private static ReadOnlySpan<char> WithoutSign(ReadOnlySpan<char> cell, out bool negative)
    {
        var unsigned = cell switch
        {
            ['-' or '+' or '\u2212' or '\u2013', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            ['(', .. var rest, ')'] => rest,
            _ => cell,
        };
        negative = unsigned.Length < cell.Length && cell[0] != '+';
        return unsigned;
    }

    /// <summary>The last point or comma, unless it repeats and so marks thousands.</summary>
    private static int DecimalMark(ReadOnlySpan<char> mantissa)
    {
        int last = mantissa.LastIndexOfAny('.', ',');
        return last >= 0 && mantissa[..last].Contains(mantissa[last]) ? -1 : last;
    }

    /// <summary>Whether the whole part is plain digits, or groups of three parted by one <paramref name="grouping"/> mark.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, out char grouping)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        grouping = first < 0 ? default : whole[first];
        if (first < 0)
        {
            return true;
        }

        bool valid = grouping is '.' or ',' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u202F' or '\u2009'
            && first is >= 1 and <= 3 && whole[0] != '0' && (whole.Length - first) % 4 == 0;
        for (int index = first; valid && index < whole.Length; index++)
        {
            valid = (index - first) % 4 == 0 ? whole[index] == grouping : char.IsAsciiDigit(whole[index]);
        }

        return valid;
    }

    private static bool TryValue(ReadOnlySpan<char> unsigned, int wholeLength, int mark, out double value)
    {
        Span<char> plain = stackalloc char[unsigned.Length];
        int length = 0;
        for (int index = 0; index < unsigned.Length; index++)
        {
            if (index >= wholeLength || char.IsAsciiDigit(unsigned[index]))
            {
                plain[length++] = index == mark ? '.' : unsigned[index];
            }
        }

        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    private static NumberSpelling SpellingOf(char mark, char grouping, bool doubtful) => (mark, grouping) switch
    {
        ('.', _) when doubtful => NumberSpelling.DoubtfulPoint,
        (',', _) when doubtful => NumberSpelling.DoubtfulComma,
        ('.', _) or (_, ',') => NumberSpelling.DecimalPoint,
        (',', _) or (_, '.') => NumberSpelling.DecimalComma,
        _ => NumberSpelling.Whole,
    };
}
