using GasVerify.Core;
using nietras.SeparatedValues;

namespace GasVerify.Formats.Csv;

/// <summary>
/// The rows of a CSV file as people and their tools save it, read once from front to back. It finds the encoding, the separator and
/// the header below any title; it passes over empty rows; and it gives cells without their quotes and padding.
/// </summary>
internal sealed class CsvTable : IDisposable
{
    /// <summary>A noncharacter put after a last line that has no line end.</summary>
    private const char CutMark = '\uFFFF';

    private const int MaxColumns = 250_000;

    private readonly SepReader _rows;

    private CsvTable(Stream stream, Func<IReadOnlyList<string>, int> headerScore)
    {
        var rest = TextDecoding.Open(stream, () => IsWindows1252 = true);
        var start = CsvStart.Find(rest, headerScore);
        Separator = start.Separator;
        HeaderLine = Line = start.HeaderLine;
        var options = Options(Separator) with { DisableQuotesParsing = start.QuotesAreLiteral };
        _rows = Guarded(options, state => state.From(new ResumedReader(start.Text, rest)));
        Header = Next() ? [.. Enumerable.Range(0, WithinLimit(Count, Line)).Select(Text)] : [];
    }

    public char Separator { get; }

    public int HeaderLine { get; }

    /// <summary>Whether any of the text so far was not Unicode, and was taken for Windows-1252.</summary>
    public bool IsWindows1252 { get; private set; }

    /// <summary>The header's cells. It is also the current row until <see cref="Next"/> is called.</summary>
    public IReadOnlyList<string> Header { get; }

    /// <summary>The current row's line in the file, counted from 1.</summary>
    public int Line { get; private set; }

    /// <summary>How many cells the current row has.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the file stops in the current row with no line end, so that its last cell may be incomplete.</summary>
    public bool IsUnterminated => _rows.Current.Span is [.., CutMark];

    /// <summary>A cell of the current row, counted from 0; empty past its end.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? Unwrap(_rows.Current[column].Span) : [];

    /// <summary>Opens the file. Of its first lines, the header is the one that <paramref name="headerScore"/> rates highest.</summary>
    /// <param name="stream">The file. It need not be seekable, and it stays open.</param>
    /// <param name="headerScore">Rates a line's cells, for example by counting known names; 0 for a line that is no header.</param>
    /// <exception cref="InvalidInputException">The file is empty or is not text.</exception>
    public static CsvTable Open(Stream stream, Func<IReadOnlyList<string>, int> headerScore) => new(stream, headerScore);

    public static string Location(int line, int column) => $"line {line}, column {column + 1}";

    /// <summary>Where a cell of the current row is, for an error.</summary>
    public string Location(int column) => Location(Line, column);

    /// <summary>A cell of the current row, with doubled quotes made single.</summary>
    public string Text(int column) => Unescape(this[column]);

    /// <summary>Moves to the next row that is not empty.</summary>
    /// <exception cref="InvalidInputException">A quote is never closed, or a row is too long.</exception>
    public bool Next()
    {
        while (Guarded(_rows, static rows => rows.MoveNext()))
        {
            var row = _rows.Current;
            Line = HeaderLine - 1 + row.LineNumberFrom;
            Count = row.ColCount;
            if (row.Span.ContainsAny('\r', '\n'))
            {
                CheckQuotes(row);
            }

            if (!IsBlankFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the current row has nothing in <paramref name="first"/> or any later column.</summary>
    public bool IsBlankFrom(int first)
    {
        for (int column = first; column < Count; column++)
        {
            if (!this[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => _rows.Dispose();

    internal static string[] Split(string line, int lineNumber, char separator)
    {
        WithinLimit(line.AsSpan().Count(separator), lineNumber);
        using var rows = (Options(separator) with { DisableQuotesParsing = line.AsSpan().Count('"') % 2 == 1 }).FromText(line);
        var cells = new string[rows.MoveNext() ? rows.Current.ColCount : 0];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = Unescape(Unwrap(rows.Current[column].Span));
        }

        return cells;
    }

    private static int WithinLimit(int columns, int line) => columns <= MaxColumns
        ? columns
        : throw new InvalidInputException($"line {line}", $"Line {line} has more than the limit of {MaxColumns} columns.", InputFault.TooLarge);

    private static SepReaderOptions Options(char separator) => new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };

    private static string Unescape(ReadOnlySpan<char> cell) => cell.ToString().Replace("\"\"", "\"");

    /// <summary>Takes off padding, quotes, and the <c>="…"</c> that keeps a spreadsheet from reformatting a cell.</summary>
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell) => Trim(cell) switch
    {
        ['"', .. var inner, '"'] => Trim(inner),
        ['=', '"', .. var inner, '"'] => Trim(inner),
        var plain => plain,
    };

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (cell.Length > 0 && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (cell.Length > 0 && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    private static bool IsPadding(char character) =>
        character <= ' ' || (character > '~' && (char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or CutMark));

    /// <summary>A stray quote joins the lines up to the next one into one cell, and their readings would vanish.</summary>
    private void CheckQuotes(SepReader.Row row)
    {
        for (int column = 0; column < Count; column++)
        {
            var cell = row[column].Span;
            bool enclosed = Trim(cell) is ['"', .. var inner, '"'] && !inner.ToString().Replace("\"\"", "").Contains('"');
            if (!enclosed && cell.ContainsAny('\r', '\n'))
            {
                throw new InvalidInputException(Location(column), $"A quote on {Location(column)} is never closed.", InputFault.Unreadable);
            }
        }
    }

    private TResult Guarded<TState, TResult>(TState state, Func<TState, TResult> read)
    {
        try
        {
            return read(state);
        }
        catch (NotSupportedException exception) when (exception.Source == typeof(Sep).Assembly.GetName().Name)
        {
            throw new InvalidInputException(
                $"line {Line}", $"A row after line {Line} is longer than 16 million characters. A quote may be unclosed.", InputFault.TooLarge);
        }
    }

    /// <summary>The text already taken from a reader, then the rest of it, then the mark if the last line has no end.</summary>
    private sealed class ResumedReader(string taken, TextReader rest) : TextReader
    {
        private int _position;
        private char _last = '\n';

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int length = Math.Min(buffer.Length, taken.Length - _position);
            taken.AsSpan(_position, length).CopyTo(buffer);
            _position += length;
            length += rest.ReadBlock(buffer[length..]);
            _last = length > 0 ? buffer[length - 1] : _last;
            if (length < buffer.Length && _last is not ('\r' or '\n' or CutMark))
            {
                buffer[length++] = _last = CutMark;
            }

            return length;
        }
    }
}
