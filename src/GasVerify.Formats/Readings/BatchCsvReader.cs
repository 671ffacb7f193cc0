using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Readings;

/// <summary>Reads a historian's or a spreadsheet's export, wide or long, in one pass.</summary>
public static class BatchCsvReader
{
    /// <summary>The readings in <paramref name="stream"/>, with what was skipped or assumed in <see cref="Batch.Warnings"/>.</summary>
    /// <param name="stream">The file. It is read synchronously, need not be seekable, and stays open.</param>
    /// <param name="network">The network whose sensors the file names.</param>
    /// <param name="options">What settles an ambiguous file, and the limit on its size.</param>
    /// <exception cref="InvalidInputException">The file is unreadable, ambiguous or too large. Each fault names its line and column.</exception>
    public static Batch Read(Stream stream, Network network, CsvOptions? options = null)
    {
        options ??= new CsvOptions();
        var (decimalSeparator, dateOrder, zone) = options.Parse();
        var sensors = new SensorMatcher(network);
        using var table = CsvTable.Open(stream, cells => cells.Count == 0 ? 0 : new TableLayout(cells, sensors).Score);
        var layout = table.Header.Count == 0 ? null : new TableLayout(table.Header, sensors);
        if (layout is not { Score: > 0 })
        {
            throw new InvalidInputException(
                $"line {table.HeaderLine}",
                BatchAssembly.NoSensorMatches(network, [.. table.Header.Where(heading => heading.Length > 0)])
                + " The header needs a column for each sensor, or the columns timestamp, sensor and value.");
        }

        InvalidInputException.ThrowIfAny([.. layout.Faults(table.HeaderLine).Take(RowReader.MaxErrors)]);
        var numbers = new NumberReader(table, decimalSeparator, "Set the query option decimalSeparator to point or comma.");
        var times = new TimeReader(dateOrder, zone);
        var readings = new ReadingCollector(table, layout, network, numbers, options.MaxValues);
        var errors = new RowReader(table, layout, sensors, times, readings).ReadAll();
        InvalidInputException.ThrowIfAny([.. errors, .. new[] { readings.SettleNumbers(), times.Settle() }.OfType<InputError>()]);
        return readings.ToBatch(times);
    }
}
