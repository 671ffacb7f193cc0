using System.Text;
using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Formats.Csv;
using GasVerify.Formats.Readings;

namespace GasVerify.Formats.Sensors;

/// <summary>Sensors that are valid for their network, and sentences about what the file held besides.</summary>
public sealed record SensorList(IReadOnlyList<Sensor> Sensors, IReadOnlyList<string> Warnings);

/// <summary>Reads a sensor list as a spreadsheet saves it: a row for each sensor, and a column for each of its fields.</summary>
public static class SensorListReader
{
    /// <param name="stream">The file. It is read synchronously and stays open.</param>
    /// <param name="network">The network whose nodes and links the list names. Its present sensors play no part.</param>
    /// <param name="options">Its decimal separator settles an ambiguous file.</param>
    /// <param name="limits">The most sensors to accept.</param>
    /// <exception cref="InvalidInputException">The file has faults, each located by its line and column.</exception>
    public static SensorList Read(Stream stream, Network network, CsvOptions? options = null, NetworkLimits? limits = null)
    {
        var (decimalSeparator, _, _) = (options ?? new CsvOptions()).Parse();
        using var table = CsvTable.Open(stream, cells => new SensorColumns(cells).FieldCount);
        var columns = new SensorColumns(table.Header);
        InvalidInputException.ThrowIfAny([.. columns.Faults(table.HeaderLine)]);

        var numbers = new NumberReader(table, decimalSeparator, "Set the query option decimalSeparator to point or comma.");
        var sensors = new SensorRows(table, columns, numbers).Read(network, (limits ?? new NetworkLimits()).MaxSensors);
        string[] unused = [.. columns.Unused.Select(column => table.Header[column]).Where(heading => heading.Length > 0)];
        string[] guessed = [.. sensors.Select(sensor => sensor.Id).Where(id => table.IsWindows1252 && !Ascii.IsValid(id))];
        string?[] warnings =
        [
            unused.Length > 0 ? $"These columns are no field of a sensor, and are not used: {Phrases.List(unused)}." : null,
            guessed.Length > 0 ? $"The file is read as Windows-1252. If these ids look wrong, save it as UTF-8: {Phrases.List(guessed)}." : null,
            numbers.Warning,
        ];
        return new SensorList(sensors, [.. warnings.OfType<string>()]);
    }
}
