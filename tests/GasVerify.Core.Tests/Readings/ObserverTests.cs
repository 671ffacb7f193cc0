using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Core.Tests.Networks;

namespace GasVerify.Core.Tests.Readings;

public class ObserverTests
{
    private static readonly Network Line = Bench.Line(2);
    private static readonly Batch Timed = new([new SensorSeries("P0", [50.0, 50.1, 50.2, 50.3], Bench.Times(4), 0)]);

    [Fact]
    public void Means_and_variances_are_in_the_networks_units()
    {
        var network = Network.Create(Sketch.Of(Sketch.Pipe("S", "B")) with
        {
            Sensors =
            [
                new Sensor { Id = "P", Kind = SensorKind.Pressure, At = "S", Unit = "kPag", Sigma = 20, Bias = 3 },
                new Sensor { Id = "F", Kind = SensorKind.Injection, At = "B", Unit = "kg/h", Reversed = true, Sigma = 360 },
                new Sensor { Id = "off", Kind = SensorKind.Pressure, At = "B", Sigma = 1, Enabled = false },
                new Sensor { Id = "silent", Kind = SensorKind.Pressure, At = "B", Sigma = 1 },
            ],
        });
        var batch = new Batch(
            [new("F", [7000, 7400], null, 1), new("P", [4990, 5010], null, 0), new("off", [1], null, 0), new("gone", [1], null, 0)]);

        var observations = Observer.Observe(network, batch);
        var review = BatchReview.Of(network, batch);

        Assert.Equal([51.01325, -2, 0, 0], observations.Means, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([0.0209, 0.005], observations.Variances[..2], (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal([double.PositiveInfinity, double.PositiveInfinity], observations.Variances[2..]);
        Assert.Collection(observations.Warnings, gone => Assert.Contains("'gone'", gone), silent => Assert.EndsWith(": 'silent'.", silent));
        Assert.Equal([("P", 2, 0), ("F", 2, 1), ("off", 1, 0)], review.Sensors.Select(sensor => (sensor.Id, sensor.Count, sensor.Skipped)));
        Assert.Equal(-2, review.Sensors[1].Mean!.Value, 1e-12);
    }

    [Theory]
    [InlineData(10, 20, 50.15, 2)]
    [InlineData(11, null, 50.25, 2)]
    [InlineData(null, 9, 50.0, 1)]
    [InlineData(30, 30, 50.3, 1)]
    public void A_window_includes_both_ends(int? from, int? to, double mean, int count)
    {
        var observations = Observer.Observe(Line, Timed, At(from), At(to));

        Assert.Equal(mean, observations.Means[0], 1e-12);
        Assert.Equal(0.01 / count, observations.Variances[0], 1e-15);
    }

    [Theory]
    [InlineData(20, 10, "before it starts")]
    [InlineData(11, 19, "runs from 2026-01-15T06:00:00Z to 2026-01-15T06:00:30Z")]
    [InlineData(31, null, "No reading lies")]
    public void A_window_that_selects_nothing_is_refused(int? from, int? to, string cause)
    {
        Assert.Contains(cause, Assert.Single(Observer.CheckWindow(Timed, At(from), At(to))).Detail);
        Assert.Throws<InvalidInputException>(() => Observer.Observe(Line, Timed, At(from), At(to)));
    }

    [Fact]
    public void A_window_needs_timestamps() =>
        Assert.Contains("no timestamps", Assert.Single(Observer.CheckWindow(new Batch([new("P0", [50], null, 0)]), null, At(0))).Detail);

    [FactWith(Needs.Shared)]
    public void Every_reference_batch_keeps_its_plain_means_and_variances()
    {
        int batches = 0;
        foreach (string name in Directory.GetDirectories(Repository.Shared("cases")).Select(Path.GetFileName).OfType<string>())
        {
            var network = Network.Create(CaseFiles.Network(name));
            foreach (string file in Directory.GetFiles(Repository.Shared("cases", name), "*.csv"))
            {
                var batch = CaseFiles.Readings(name, Path.GetFileName(file));
                var series = batch.Series.ToDictionary(one => one.SensorId, one => one.Values);

                var observations = Observer.Observe(network, batch);

                Assert.Empty(observations.Warnings);
                Assert.Null(observations.UnsteadyReason);
                Assert.Equal(network.Sensors.Select(sensor => series[sensor.Id].Average()), observations.Means);
                Assert.Equal(
                    network.Sensors.Select(sensor => (sensor.Sigma * sensor.Sigma / series[sensor.Id].Length) + (sensor.Bias * sensor.Bias)),
                    observations.Variances);
                batches++;
            }
        }

        Assert.True(batches >= 33);
    }

    private static DateTimeOffset? At(int? seconds) => seconds is null ? null : Bench.Start.AddSeconds(seconds.Value).ToOffset(TimeSpan.FromHours(1));
}
