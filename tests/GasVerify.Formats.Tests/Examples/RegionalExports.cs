using System.Globalization;
using System.Text;
using System.Text.Json;
using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Formats.Sensors;

namespace GasVerify.Formats.Tests.Examples;

/// <summary>Simulates the readings of the regional example, and writes each export as a different kind of historian would.</summary>
internal static class RegionalExports
{
    public const string ShutValve = "XV-201";
    public const string DriftingTransmitter = "PT-204";

    private const int Samples = 30;
    private const double DriftBar = 1.8;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static Network Network { get; } = Load();

    public static string PathOf(string file) => Repository.Example("regional", file);

    public static byte[] Make(string file) => Encoding.UTF8.GetBytes(file switch
    {
        "correct-belief.csv" => Wide(Simulate(seed: 1, hour: 6)),
        "valve-left-shut.csv" => Spreadsheet(Simulate(seed: 2, hour: 9, new() { [ShutValve] = false })),
        "drifting-transmitter.csv" => Long(WithDrift(Simulate(seed: 3, hour: 14))),
        _ => throw new ArgumentException(file),
    });

    private static Network Load()
    {
        var definition = JsonSerializer.Deserialize<NetworkDefinition>(File.ReadAllText(PathOf("network.json")), CaseFiles.Json)!;
        using var sensors = File.OpenRead(PathOf("sensors.csv"));
        return Network.Create(definition with { Sensors = SensorListReader.Read(sensors, Network.Create(definition)).Sensors });
    }

    private static IReadOnlyList<SensorSeries> Simulate(int seed, int hour, Dictionary<string, bool>? topology = null)
    {
        var start = new DateTimeOffset(2026, 1, 15, hour, 0, 0, TimeSpan.Zero);
        var simulation = Simulator.Run(
            Network, new SimulationRequest { Topology = topology, Samples = Samples, Seed = seed, StartTime = start, IntervalSeconds = 60 });
        return simulation.Batch?.Series ?? throw new InvalidOperationException(simulation.Result.Reason);
    }

    private static SensorSeries[] WithDrift(IReadOnlyList<SensorSeries> readings) =>
        [.. readings.Select(series => series.SensorId != DriftingTransmitter
        ? series
        : series with { Values = [.. series.Values.Select((value, sample) => value + (DriftBar * sample / (Samples - 1)))] })];

    /// <summary>A blank heading over ISO times, a temperature that the network does not know, and a lost connection.</summary>
    private static string Wide(IReadOnlyList<SensorSeries> readings) => Lines(
        [$",{string.Join(",", readings.Select(series => series.SensorId))},TT-101"],
        sample => [string.Join(",", [
            Time(readings, sample, "yyyy-MM-dd'T'HH:mm:ss'Z'"),
            .. readings.Select(series => series.SensorId == "PT-305" && sample is >= 11 and <= 13 ? "Comm Fail" : Number(series, sample)),
            "9.8"])]);

    /// <summary>A title, semicolons, decimal commas and day-first dates.</summary>
    private static string Spreadsheet(IReadOnlyList<SensorSeries> readings) => Lines(
        ["\uFEFFRegional example: one-minute values (UTC)", "", $"Time;{string.Join(";", readings.Select(series => series.SensorId))}"],
        sample => [string.Join(
            ";", [Time(readings, sample, "dd.MM.yyyy HH:mm:ss"), .. readings.Select(series => Number(series, sample).Replace('.', ','))])]);

    /// <summary>A row for each reading, with its quality. Bad rows hold a zero.</summary>
    private static string Long(IReadOnlyList<SensorSeries> readings) => Lines(
        ["TagName,DateTime,Value,Quality"],
        sample => readings.Select(series => $"{series.SensorId},{Time(readings, sample, "dd-MMM-yy HH:mm:ss")},"
            + (series.SensorId == "FT-102" && sample is 7 or 8 ? "0,Bad" : $"{Number(series, sample)},Good")));

    private static string Lines(string[] head, Func<int, IEnumerable<string>> rows) =>
        string.Concat(head.Concat(Enumerable.Range(0, Samples).SelectMany(rows)).Select(line => line + "\r\n"));

    private static string Time(IReadOnlyList<SensorSeries> readings, int sample, string format) =>
        new DateTime(readings[0].UtcTicks![sample]).ToString(format, Invariant);

    /// <summary>Rounded to a tenth of sigma or finer.</summary>
    private static string Number(SensorSeries series, int sample)
    {
        double sigma = Network.Sensors[Network.IndexOfSensor(series.SensorId)].Sigma;
        return series.Values[sample].ToString($"F{Math.Max(0, (int)Math.Ceiling(-Math.Log10(sigma / 9)))}", Invariant);
    }
}
