using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Readings;

/// <summary>Where a row's time is: in one column, or as a date in <paramref name="Column"/> and a time of day in <paramref name="Clock"/>.</summary>
internal sealed record TimeColumns(int Column, int Clock = -1);

/// <summary>A column of readings.</summary>
/// <param name="Column">Its place in the row.</param>
/// <param name="Sensor">Its sensor; -1 in a long table, where each row names one.</param>
/// <param name="Quality">The column with its quality, or -1.</param>
/// <param name="Unit">The unit that its heading states, if any.</param>
internal sealed record ValueColumn(int Column, int Sensor, int Quality, string? Unit);

/// <summary>Columns of readings that share their times. A table has one block unless each tag was exported with its own time column.</summary>
internal sealed record ColumnBlock(TimeColumns? Time, ValueColumn[] Values);

/// <summary>What each column of a table holds: wide, with a column for each sensor, or long, with a row for each reading.</summary>
internal sealed class TableLayout
{
    private readonly IReadOnlyList<string> _header;
    private readonly ColumnRole[] _roles;

    public TableLayout(IReadOnlyList<string> header, SensorMatcher sensors)
    {
        _header = header;
        int[] sensorOf = SensorsOf(header, sensors);
        _roles = [.. header.Select((heading, column) => sensorOf[column] >= 0 ? ColumnRole.Unknown : ColumnNames.RoleOf(heading))];
        Width = header.Index().LastOrDefault(cell => cell.Item.Length > 0).Index + 1;
        if (Find(ColumnRole.Sensor) >= 0 && Find(ColumnRole.Value) >= 0)
        {
            SensorColumn = BestSensorColumn();
            Blocks = [LongBlock()];
            Score = 1000 + _roles.Count(role => role != ColumnRole.Unknown);
        }
        else if (IsBareLongRow(sensorOf))
        {
            (SensorColumn, HeaderIsData, Score) = (sensorOf[0] >= 0 ? 0 : 1, true, 3);
            Blocks = [new ColumnBlock(new TimeColumns(1 - SensorColumn), [new ValueColumn(2, -1, Width > 3 ? 3 : -1, null)])];
        }
        else
        {
            Blocks = WideBlocks(sensorOf, sensors);
            int known = sensorOf.Count(sensor => sensor >= 0);
            Score = known == 0 ? 0 : (2 * known) + (_roles.Any(IsTime) ? 1 : 0);
        }
    }

    /// <summary>How much the line looks like the header of a batch; 0 if not at all.</summary>
    public int Score { get; }

    /// <summary>The number of columns up to the last heading.</summary>
    public int Width { get; }

    /// <summary>The column that names each row's sensor, or -1 in a wide table.</summary>
    public int SensorColumn { get; } = -1;

    /// <summary>Whether the table is long and has no header, so that its first line is a reading.</summary>
    public bool HeaderIsData { get; }

    public ColumnBlock[] Blocks { get; }

    public int UnitColumn => SensorColumn >= 0 ? Find(ColumnRole.Unit) : -1;

    public int[] FlagColumns => field ??= [.. Enumerable.Range(0, Width).Where(column => _roles[column] == ColumnRole.Flag)];

    public int[] IgnoredColumns => field ??= [.. Enumerable.Range(0, Width).Except(UsedColumns())];

    /// <summary>The fewest cells that a row can have and still be in line with the header.</summary>
    public int NeededWidth => SensorColumn >= 0 ? UsedColumns().Where(column => column != UnitColumn).Max() + 1 : Width;

    /// <summary>Two columns for one sensor cannot both be right.</summary>
    public IEnumerable<InputError> Faults(int line) =>
        from column in Blocks.SelectMany(block => block.Values)
        group column.Column by column.Sensor into columns
        from later in columns.Skip(1)
        select new InputError(
            CsvTable.Location(line, later),
            $"Columns {columns.First() + 1} and {later + 1} on line {line} both name sensor {Phrases.Quote(_header[later])}. Remove one.");

    private static bool IsTime(ColumnRole role) => role is ColumnRole.Timestamp or ColumnRole.Date or ColumnRole.Time;

    /// <summary>Each column's sensor, or -1. A heading that adds to an id counts only if no heading is the plain id.</summary>
    private static int[] SensorsOf(IReadOnlyList<string> header, SensorMatcher sensors)
    {
        int[] plain = [.. header.Select(heading => heading.Length == 0 ? -1 : sensors.Find(heading))];
        HashSet<int> taken = [.. plain];
        return [.. header.Select((heading, column) =>
            plain[column] < 0 && ColumnNames.Undecorated(heading) is { } name && sensors.Find(name) is var sensor && !taken.Contains(sensor)
                ? sensor
                : plain[column])];
    }

    private int Find(ColumnRole role) => Array.IndexOf(_roles, role);

    /// <summary>Exports often carry a numeric Id or TagId beside the tag's name.</summary>
    private int BestSensorColumn() => Enumerable.Range(0, Width).Where(column => _roles[column] == ColumnRole.Sensor).MaxBy(column =>
        (Has(column, "sensor") ? 4 : 0) + (Has(column, "tag") ? 2 : 0) + (Has(column, "id") ? -3 : 0) + (Has(column, "name") ? 1 : 0));

    private bool Has(int column, string word) => _header[column].Contains(word, StringComparison.OrdinalIgnoreCase);

    private ColumnBlock LongBlock()
    {
        int value = Enumerable.Range(0, Width).Where(column => _roles[column] == ColumnRole.Value).MaxBy(column => Has(column, "value"));
        int quality = Enumerable.Range(0, Width).Where(column => _roles[column] == ColumnRole.Quality).DefaultIfEmpty(-1)
            .MaxBy(column => column < 0 ? 0 : (Has(column, "qual") ? 1 : 0) + (Has(column, "opc") ? 1 : 0));
        var time = NamedTimes().FirstOrDefault() ?? (_roles[0] == ColumnRole.Unknown ? new TimeColumns(0) : null);
        return new ColumnBlock(time, [new ValueColumn(value, -1, quality, null)]);
    }

    private bool IsBareLongRow(int[] sensorOf) => Width is 3 or 4 && (sensorOf[0] >= 0) != (sensorOf[1] >= 0) && sensorOf[2] < 0
        && new TimeReader(DateOrder.DayFirst, null) is var times && _header[sensorOf[0] >= 0 ? 1 : 0] is var cell
        && (WrittenTime.TryParse(cell, out _) || (times.TryRead(cell, 0, 0, out _) && times.IsDated));

    private IEnumerable<TimeColumns> NamedTimes()
    {
        for (int column = 0; column < Width; column++)
        {
            var next = column + 1 < Width ? _roles[column + 1] : ColumnRole.Unknown;
            if ((_roles[column], next) is (ColumnRole.Date, ColumnRole.Time) or (ColumnRole.Time, ColumnRole.Date))
            {
                yield return next == ColumnRole.Time ? new TimeColumns(column, ++column) : new TimeColumns(column + 1, column++);
            }
            else if (IsTime(_roles[column]))
            {
                yield return new TimeColumns(column);
            }
        }
    }

    private ColumnBlock[] WideBlocks(int[] sensorOf, SensorMatcher sensors)
    {
        int[] columns = [.. Enumerable.Range(0, Width).Where(column => sensorOf[column] >= 0)];
        if (columns.Length == 0)
        {
            return [];
        }

        Dictionary<int, int> qualityOf = [];
        foreach (int column in Enumerable.Range(0, Width).Where(column => sensorOf[column] < 0))
        {
            var (name, role) = ColumnNames.SplitRole(_header[column]);
            int owner = role is ColumnRole.Quality or ColumnRole.Timestamp or ColumnRole.Time ? sensors.Find(name) : -1;
            _roles[column] = owner < 0 ? _roles[column] : role == ColumnRole.Quality ? ColumnRole.Unknown : ColumnRole.Timestamp;
            if (owner >= 0 && role == ColumnRole.Quality)
            {
                qualityOf[owner] = column;
            }
        }

        // One quality column speaks for the row; where there are several, each follows its readings.
        bool several = _roles.Count(role => role == ColumnRole.Quality) > 1;
        int ofRow = Find(ColumnRole.Quality);
        int QualityOf(int column) => qualityOf.TryGetValue(sensorOf[column], out int own) ? own
            : !several ? ofRow
            : column + 1 < Width && _roles[column + 1] == ColumnRole.Quality ? column + 1 : -1;

        string? UnitOf(int column) => sensors.Find(_header[column]) >= 0 ? null : ColumnNames.SplitRemark(_header[column]).Remark;
        return [.. columns.GroupBy(TimeOfEach(columns[0])).Select(block => new ColumnBlock(
            block.Key, [.. block.Select(column => new ValueColumn(column, sensorOf[column], QualityOf(column), UnitOf(column)))]))];
    }

    /// <summary>Readings take the time column to their left. Several in a row, such as UTC and local time, are one time twice over.</summary>
    private Func<int, TimeColumns?> TimeOfEach(int firstReadings)
    {
        List<TimeColumns> times = [.. NamedTimes()];
        if (times.Count == 0)
        {
            int unnamed = Math.Max(0, _header.TakeWhile(heading => heading.Length == 0).Count() - 1);
            return _ => firstReadings > 0 ? new TimeColumns(unnamed) : null;
        }

        int[] starts = [.. times.Select(time => time.Column)];
        bool leadTogether = starts.Count(start => start < firstReadings) > 1;
        return column => times[leadTogether ? 0 : Math.Max(0, ~Array.BinarySearch(starts, column) - 1)];
    }

    private IEnumerable<int> UsedColumns() => Blocks
        .SelectMany(block => block.Values.SelectMany(value => new[] { value.Column, value.Quality })
            .Append(block.Time?.Column ?? -1).Append(block.Time?.Clock ?? -1))
        .Concat(FlagColumns).Append(SensorColumn).Append(UnitColumn);
}
