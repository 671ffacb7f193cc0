using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Readings;

/// <summary>Decides what each row of a table is: readings, a remark, or damage that must not be read as numbers.</summary>
internal sealed class RowReader(CsvTable table, TableLayout layout, SensorMatcher sensors, TimeReader times, ReadingCollector readings)
{
    public const int MaxErrors = 20;

    /// <summary>One damaged row does not spoil an export. Above this share, the header does not describe the file.</summary>
    private const double MaxMisshapenShare = 0.1;

    private readonly List<InputError> _errors = [];
    private readonly List<InputError> _misshapen = [];
    private readonly int _neededWidth = layout.NeededWidth;
    private long _rows;
    private int _previousCount;

    private Omissions Omitted => readings.Omitted;

    /// <summary>Reads to the end of the file, or until there are enough faults to report.</summary>
    public List<InputError> ReadAll()
    {
        for (bool more = layout.HeaderIsData || table.Next(); more && _errors.Count < MaxErrors; more = table.Next())
        {
            ReadRow();
        }

        return Omitted.MisshapenRows.Count > MaxMisshapenShare * _rows ? [.. _errors, .. _misshapen] : _errors;
    }

    private void ReadRow()
    {
        int sensor = layout.SensorColumn < 0 ? -1 : FindSensor();
        if (layout.SensorColumn >= 0 && sensor < 0)
        {
            PassOverUnknownSensor();
            return;
        }

        _rows++;
        if (!IsInLine())
        {
            PassOverMisshapen(sensor);
            return;
        }

        _previousCount = table.Count;
        foreach (var block in layout.Blocks)
        {
            if (TryReadTime(block, out long stamp))
            {
                readings.Add(block, sensor, stamp);
            }
            else
            {
                PassOverUntimed(block, sensor);
            }
        }

        readings.TakeHints();
    }

    private int FindSensor() =>
        table[layout.SensorColumn].Contains('"') ? sensors.Find(table.Text(layout.SensorColumn)) : sensors.Find(table[layout.SensorColumn]);

    /// <summary>A row that lost or gained a cell has its numbers under the wrong sensors.</summary>
    private bool IsInLine()
    {
        // Where every row ends in a separator, one that lost a cell still reaches the last heading, with that empty cell.
        bool lostOne = layout.SensorColumn < 0 && table.Count < _previousCount && table[layout.Width - 1].IsEmpty;
        return table.Count >= _neededWidth && table.IsBlankFrom(layout.Width) && !lostOne;
    }

    private bool TryReadTime(ColumnBlock block, out long stamp)
    {
        stamp = 0;
        if (block.Time is not { } time)
        {
            return !IsHeader();
        }

        var cell = time.Clock < 0 ? table[time.Column] : $"{table[time.Column]} {table[time.Clock]}".Trim();
        return times.TryRead(cell, table.Line, time.Column, out stamp);
    }

    private bool IsHeader() => Enumerable.Range(0, layout.Width).All(column => table.Text(column) == table.Header[column]);

    private void PassOverUnknownSensor()
    {
        if (table.Count < _neededWidth && table.IsUnterminated && table[0].ContainsAnyInRange('0', '9'))
        {
            Omitted.CutLine = table.Line;
        }
        else if (!table[layout.SensorColumn].SequenceEqual(table.Header[layout.SensorColumn]))
        {
            Omitted.UnknownSensors.Add(table[layout.SensorColumn]);
            if (table.Count >= _neededWidth && layout.Blocks[0] is var block && TryReadTime(block, out _))
            {
                readings.TakeHint(block.Values[0].Column);
            }
        }
    }

    private void PassOverMisshapen(int sensor)
    {
        if (sensor < 0 && RefuseOtherHeader())
        {
            return;
        }

        bool isRemark = table[0] is not [>= '0' and <= '9' or '"', ..] && !Enumerable.Range(0, table.Count).Any(IsNumber);
        if (sensor < 0 && isRemark && !TryReadTime(layout.Blocks[0], out _))
        {
            Omitted.UntimedRows.Add(table.Line);
            return;
        }

        readings.Skip(layout.Blocks, sensor);
        if (table.IsUnterminated && table.Count < _neededWidth)
        {
            Omitted.CutLine = table.Line;
            return;
        }

        Omitted.MisshapenRows.Add(table.Line);
        if (_misshapen.Count < MaxErrors)
        {
            string hint = table.Separator == ',' && table.Count > layout.Width
                ? " Numbers with a comma need quotes, or semicolons between the cells."
                : "";
            _misshapen.Add(new InputError(
                table.Location(Math.Min(table.Count, layout.Width)),
                $"Line {table.Line} has {Wording.Count(table.Count, "cell")} where the header has {layout.Width}, "
                    + $"so its values cannot be placed.{hint}"));
        }
    }

    private void PassOverUntimed(ColumnBlock block, int sensor)
    {
        if (IsHeader() || (sensor < 0 && RefuseOtherHeader()) || block.Time is not { Column: var column })
        {
            return;
        }

        bool hasNumbers = block.Values.Any(value => IsNumber(value.Column));
        if (table.IsUnterminated && column == table.Count - 1)
        {
            Omitted.CutLine = table.Line;
        }
        else if (hasNumbers && table[column].ContainsAnyInRange('0', '9'))
        {
            _errors.Add(new InputError(table.Location(column), $"{Phrases.Quote(table.Text(column))} ({table.Location(column)}) {times.Problem}."));
        }
        else if (hasNumbers || block.Values.Any(value => !table[value.Column].IsEmpty))
        {
            Omitted.UntimedRows.Add(table.Line);
        }

        // A row of totals or units holds no readings, but a row that only lacks its time does.
        if (hasNumbers && (table[column].IsEmpty || Omitted.CutLine == table.Line))
        {
            readings.Skip([block], sensor);
        }
    }

    /// <summary>Exports that were joined end to end may have their columns in different orders.</summary>
    private bool RefuseOtherHeader()
    {
        for (int column = 0; column < table.Count; column++)
        {
            int named = IsNumber(column) ? -1 : sensors.Find(table[column]);
            if (named >= 0 && table.Count > 1 && (column >= layout.Width || named != sensors.Find(table.Header[column])) && readings.HasAny)
            {
                _errors.Add(new InputError(
                    table.Location(column), $"Line {table.Line} is a second header with other columns. Send each table as its own batch."));
                return true;
            }
        }

        return false;
    }

    private bool IsNumber(int column) => CsvNumber.TryParse(table[column], out _);
}
