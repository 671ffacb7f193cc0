using GasVerify.Core.Readings;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Readings;

/// <summary>One sensor's cells while a file is read. What only the whole file can decide is noted beside each value, in one byte.</summary>
internal sealed class SeriesBuffer(int sensor, ChunkedList<long>? stamps)
{
    /// <summary>After this many numbers of one length, a shorter one is no coincidence.</summary>
    private const int FixedWidthEvidence = 40;

    private readonly ChunkedList<double> _values = new();
    private readonly ChunkedList<byte> _notes = new();
    private int _numbers, _shortest = int.MaxValue, _longest;
    private double _least = double.PositiveInfinity, _greatest = double.NegativeInfinity;

    public int Sensor => sensor;

    /// <summary>The time of each entry. The series of a wide table share theirs.</summary>
    public ChunkedList<long>? Stamps => stamps;

    /// <summary>Entries in rows that were left out whole.</summary>
    public int Skipped { get; set; }

    public void AddGap()
    {
        _values.Add(double.NaN);
        _notes.Add(0);
    }

    public void Add(CsvNumber number, int length, Quality quality)
    {
        _values.Add(number.Value);
        _notes.Add((byte)((int)number.Spelling | ((int)quality << 4)));
        _numbers++;
        (_shortest, _longest) = (Math.Min(_shortest, length), Math.Max(_longest, length));
        (_least, _greatest) = (Math.Min(_least, number.Value), Math.Max(_greatest, number.Value));
    }

    /// <summary>
    /// Whether the number that a file stops in has lost digits. Many whole files lack the last line end, so that alone proves nothing: the
    /// number must be shorter than all before it, and either break a fixed width or lie outside their range.
    /// </summary>
    public bool LooksCut(ReadOnlySpan<char> cell, double sigma) => cell is [.., '.' or ','] || (
        _numbers > 0 && cell.Length < _shortest && CsvNumber.TryParse(cell, out var number)
        && ((_shortest == _longest && _numbers >= FixedWidthEvidence) || number.Value < _least - (5 * sigma) || number.Value > _greatest + (5 * sigma)));

    /// <summary>The values with their doubts settled, and NaN for each gap.</summary>
    public double[] Drain(NumberReader numbers, QualityReader qualities, out int badQuality)
    {
        var (values, notes) = (_values.Drain(), _notes.Drain());
        badQuality = 0;
        for (int index = 0; index < values.Length; index++)
        {
            bool good = qualities.IsGood((Quality)(notes[index] >> 4));
            badQuality += good ? 0 : 1;
            values[index] = good ? numbers.Resolve(new CsvNumber(values[index], (NumberSpelling)(notes[index] & 15))) : double.NaN;
        }

        return values;
    }
}
