using System.Text;
using System.Text.RegularExpressions;
using GasVerify.Core;

namespace GasVerify.Formats.Csv;

/// <summary>What the first lines of a file say about it.</summary>
/// <param name="Separator">The character between cells.</param>
/// <param name="HeaderLine">The header's line, counted from 1.</param>
/// <param name="Text">What was read of the file, from the header on.</param>
internal sealed partial record CsvStart(char Separator, int HeaderLine, string Text)
{
    private const int MaxTitleLines = 200;
    private const int UsualLength = 1 << 16;
    private const int MaxLength = 1 << 22;
    private const string Separators = "\t;,|";

    /// <summary>Whether quotes occur only inside cells, as in <c>12" line</c>, so that they enclose nothing.</summary>
    public bool QuotesAreLiteral => Text.Contains('"') && !OpeningQuote().IsMatch(Text);

    /// <summary>Takes as the header the line, and the separator, that <paramref name="headerScore"/> rates highest.</summary>
    /// <remarks>A title may name the same tags as the header. So of equal lines the last counts, until a row of data has come.</remarks>
    public static CsvStart Find(TextReader reader, Func<IReadOnlyList<string>, int> headerScore)
    {
        string text = ReadFirstLines(reader);
        var best = (Score: -1, Cells: 0, Separator: '\t', Line: 0, Offset: 0);
        bool dataSinceBest = false;
        for (int offset = 0, line = 1, tried = 0; offset < text.Length && tried < MaxTitleLines; line++)
        {
            int end = text.AsSpan(offset).IndexOfAny('\r', '\n') is >= 0 and int length ? offset + length : text.Length;
            string content = text[offset..end];
            if (content.Any(char.IsLetterOrDigit))
            {
                tried++;
                foreach (char separator in Separators.Where(content.Contains).DefaultIfEmpty('\t'))
                {
                    var cells = CsvTable.Split(content, line, separator);
                    int score = headerScore(cells);
                    dataSinceBest |= separator == best.Separator && cells.Any(cell => CsvNumber.TryParse(cell, out _));

                    // Where nothing is recognised, the widest line is the one that an error should quote.
                    bool winsTie = score == 0 ? cells.Length > best.Cells : line > best.Line && !dataSinceBest && IsWords(cells);
                    if (score > best.Score || (score == best.Score && winsTie))
                    {
                        (best, dataSinceBest) = ((score, cells.Length, separator, line, offset), false);
                    }
                }
            }

            offset = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }

        return best.Score < 0
            ? throw new InvalidInputException("line 1", "The file is empty: it has no header.", InputFault.Unreadable)
            : new CsvStart(best.Separator, best.Line, text[best.Offset..]);
    }

    /// <summary>A row of a long table with no header is not, since it has a time.</summary>
    private static bool IsWords(string[] cells) => cells.Length > 1 && !cells.Any(cell => cell is [>= '0' and <= '9', ..]);

    /// <summary>Enough text for a title, a header and a row, however wide the table is.</summary>
    private static string ReadFirstLines(TextReader reader)
    {
        var text = new StringBuilder();
        var block = new char[4096];
        int lineEnds = 0;
        while ((text.Length < UsualLength || lineEnds < 20) && text.Length < MaxLength && reader.Read(block) is > 0 and int length)
        {
            text.Append(block, 0, length);
            lineEnds += Math.Max(block.AsSpan(0, length).Count('\n'), block.AsSpan(0, length).Count('\r'));
        }

        return lineEnds == 0 && text.Length >= MaxLength
            ? throw new InvalidInputException("line 1", $"Line 1 is longer than the limit of {MaxLength} characters.", InputFault.TooLarge)
            : text.ToString();
    }

    [GeneratedRegex("(^|[\r\n\t;,|]) {0,8}=?\"")]
    private static partial Regex OpeningQuote();
}
