using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using Xunit.Abstractions;
using static GasVerify.Core.Tests.Readings.MovingBench;

namespace GasVerify.Core.Tests.Readings;

/// <summary>The reduction of a window in motion, and the guards about a course.</summary>
public class MotionTests(ITestOutputHelper output)
{
    private static readonly Network Twelve = Line(12), Thirty = Line(30);

    [Fact]
    public void Three_scans_give_the_weights_worked_out_by_hand()
    {
        // x = −⅓, 0, ⅓ gives the weights 5, 9, 5 over 19, and the slope is the outer difference over two minutes.
        var network = Line(1, sensor => sensor with { Kind = SensorKind.Injection, Bias = 0.02 });
        var gauge = Line(1, sensor => sensor with { Unit = "kPa", Sigma = 10 });
        long[] ticks = Array.ConvertAll(Minutes(3), Tick);

        var flow = Window(network, new Batch([new("P0", [10, 10.2, 10.3], ticks, 0)])).Observe();
        var pressure = Window(gauge, new Batch([new("P0", [4000, 5000, 6000], ticks, 0)])).Observe();

        Assert.Equal(193.3 / 19, flow.Means[0], 1e-12);
        Assert.Equal((0.01 * 131 / 361) + 0.0004, flow.Variances[0], 1e-12);
        Assert.Equal(double.PositiveInfinity, flow.Trends!.Variances[0]);
        Assert.Equal(Math.Sqrt(((5 * 1600) + (9 * 2500) + (5 * 3600)) / 19.0), pressure.Means[0], 1e-9);
        Assert.Equal(20.0 / 120, pressure.Trends!.Slopes[0], 1e-12);
        Assert.Equal(2 * 0.01 / (120 * 120), pressure.Trends.Variances[0], 1e-15);
    }

    [Fact]
    public void Noise_does_not_raise_a_root_mean_square()
    {
        // Left in, noise of 5 bar would add 5²/(2 × 50) = 0.25 bar.
        var network = Line(300, sensor => sensor with { Sigma = 5 });

        var observations = Window(network, Draw(network, new SeededRandom(1), Named("rest"), _ => Minutes(120), Bench.Scaled(Bench.White, 50))).Observe();

        Assert.Equal(Bench.Level, observations.Means.Average(), 0.1);
    }

    [Theory]
    [InlineData("rest", 12, 3, 1000)]
    [InlineData("ramp", 12, 6, 1000)]
    [InlineData("ramp", 40, 10, 300)]
    [InlineData("steep ramp", 40, 30, 100)]
    [InlineData("gentle swing", 40, 30, 100)]
    [InlineData("ramp", 2000, 7, 5)]
    [InlineData("ramp", 2000, 30, 3)]
    public void Independent_noise_about_a_smooth_course_is_left_alone(string course, int sensors, int scans, int batches)
    {
        batches *= Bench.Runs;
        var (network, random) = (Line(sensors), new SeededRandom(sensors, scans));

        int touched = Enumerable.Range(0, batches)
            .Count(_ => Window(network, Draw(network, random, Named(course), _ => Minutes(scans))).Observe().Notices.Count > 0);

        output.WriteLine($"A guard acted on {touched} of {batches} batches.");
        Assert.InRange(touched, 0, batches / 1000);
    }

    [Theory]
    [InlineData("ramp", "white", 30, 1.01)]
    [InlineData("swing", "white", 60, 1.3)]
    [InlineData("corner", "white", 60, 1.3)]
    [InlineData("swing", "white", 600, 1.5)]
    [InlineData("ramp", "AR(1) 0.5", 60, 10)]
    [InlineData("ramp", "AR(1) 0.9", 60, 55)]
    [InlineData("ramp", "AR(1) 0.9", 30, 30)]
    [InlineData("ramp", "AR(1) 0.9", 600, 50)]
    [InlineData("ramp", "AR(1) 0.9, 2.3 sigma", 600, 400)]
    [InlineData("swing", "AR(1) 0.5", 60, 60)]
    [InlineData("ramp", "interpolated", 60, 60)]
    [InlineData("ramp", "5 sigma", 30, 50)]
    [InlineData("ramp", "5 sigma", 10, 100)]
    [InlineData("swing", "5 sigma", 60, 50)]
    [InlineData("ramp", "1.4 sigma", 30, 3)]
    public void Variances_cover_the_true_errors_without_giving_up(string course, string noise, int scans, double mostWidening)
    {
        var random = new SeededRandom(scans);
        var windows = Enumerable.Range(0, 2000 / scans * Bench.Runs).Select(_ =>
            Window(Thirty, Draw(Thirty, random, Named(course), _ => Minutes(scans), noise == "white" ? null : Bench.Named(noise)))).ToList();

        double widening = windows.SelectMany(window => window.Observe().Variances).Average() / PlainVariance(scans);

        output.WriteLine($"The variances are {widening:G3} times the plain ones.");
        ExpectCovered(windows, Named(course));
        ExpectCovered(windows.Select(window => window.Between(window.Scans[^6], window.Scans[^1])), Named(course));
        Assert.InRange(widening, 0.99, mostWidening);
    }

    [Theory]
    [InlineData("gaps", "swing")]
    [InlineData("gaps", "steep ramp")]
    [InlineData("outages", "corner")]
    [InlineData("outages", "swing")]
    [InlineData("one outage", "swing")]
    [InlineData("one outage", "steep ramp")]
    [InlineData("jitter", "swing")]
    [InlineData("clocks", "swing")]
    [InlineData("clocks", "steep ramp")]
    [InlineData("slow tags", "steep ramp")]
    [InlineData("slow tags", "corner")]
    [InlineData("late starts", "corner")]
    [InlineData("repeated times", "steep ramp")]
    public void Uneven_times_change_nothing_but_the_precision(string times, string course)
    {
        var random = new SeededRandom(3);
        double[] Outage(int start) => [.. Minutes(60).Where(minute => minute < start || minute >= start + 12)];
        double[] MinutesOf(int sensor) => times switch
        {
            "gaps" => [.. Minutes(60).Where(_ => random.NextDouble() > 0.3)],
            "outages" => Outage(random.Next(48)),
            "one outage" => Outage(10),
            "jitter" => [.. Minutes(60).Select(minute => minute + random.NextDouble(-0.4, 0.4))],
            "clocks" => [.. Minutes(60).Select(minute => minute + (sensor / 30.0))],
            "slow tags" => [.. Minutes(60).Where(minute => sensor % 3 > 0 || (minute + sensor) % 15 == 0)],
            "late starts" => [.. Minutes(60).Skip(sensor % 4 == 0 ? sensor : 0)],
            _ => [.. Minutes(180).Select(third => Math.Floor(third / 3))],
        };

        var windows = Enumerable.Range(0, 20 * Bench.Runs).Select(_ => Window(Thirty, Draw(Thirty, random, Named(course), MinutesOf))).ToList();

        output.WriteLine($"{windows.SelectMany(window => window.Observe().Variances).Average() / PlainVariance(60):G3} times the plain variance.");
        Assert.All(windows, window => Assert.Empty(window.Observe().Named("loggedOnChange").Concat(window.Observe().Named("staleTags"))));
        ExpectCovered(windows, Named(course));
        ExpectCovered(windows.Select(window => window.Between(window.Scans[^6], window.Scans[^1])), Named(course));
        Assert.InRange(windows.SelectMany(window => window.Observe().Variances).Order().ElementAt(windows.Count * 15), 0, (times.Contains("outage") ? 120 : 10) * PlainVariance(60));
    }

    [Theory]
    [InlineData("rest", false)]
    [InlineData("ramp", false)]
    [InlineData("corner", false)]
    [InlineData("gentle swing", false)]
    [InlineData("ramp", true)]
    [InlineData("steep ramp", true)]
    public void Held_values_are_covered(string course, bool filledIn)
    {
        var random = new SeededRandom(4);
        SensorSeries Held(SensorSeries series) => filledIn
            ? series with { Values = [.. series.Values.Select((_, at) => series.Values[at - (at % 5)])] }
            : OnChange(series, 2.5 * Bench.Sigma);

        var windows = Enumerable.Range(0, 20 * Bench.Runs)
            .Select(_ => Window(Thirty, new Batch([.. Draw(Thirty, random, Named(course), _ => Minutes(60)).Series.Select(Held)]))).ToList();

        output.WriteLine($"{windows.Average(window => window.Observe().Named(filledIn ? "heldValues" : "loggedOnChange").Count)} named.");
        Assert.InRange(windows.Average(window => window.Observe().Named(filledIn ? "heldValues" : "loggedOnChange").Count), 27, 30);
        ExpectCovered(windows, Named(course), least: 0.01);
        ExpectCovered(windows.Select(window => window.Between(window.Scans[^6], window.Scans[^1])), Named(course), least: 0.01);
    }

    [Theory]
    [InlineData(2, MotionMethod.Auto)]
    [InlineData(3, MotionMethod.Auto)]
    [InlineData(5, MotionMethod.Auto)]
    [InlineData(15, MotionMethod.Auto)]
    [InlineData(27, MotionMethod.Auto)]
    [InlineData(4, MotionMethod.Steady)]
    public void A_step_is_neither_a_spike_nor_noise(int scansAfter, MotionMethod motion)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var batch = Draw(Twelve, new SeededRandom(seed), (sensor, minute) => (minute / 6) + (sensor == 4 && minute >= 30 - scansAfter ? 20 : 0), _ => Minutes(30));

            var window = Window(Twelve, batch, motion);
            var after = window.Between(Tick(30 - scansAfter), Tick(29)).Observe();

            Assert.Equal(2, after.Means[4] - after.Means[5], 0.4);
            Assert.Equal(after.Variances[5], after.Variances[4], 1e-15);
            Assert.InRange(after.Variances[4], 0, PlainVariance(scansAfter));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(8)]
    [InlineData(10)]
    [InlineData(15)]
    [InlineData(30)]
    [InlineData(60)]
    public void A_step_of_any_size_at_any_place_leaves_the_variance_alone(int scans)
    {
        var (random, widenings) = (new SeededRandom(scans), new List<double>());
        for (int trial = 0; trial < 300 * Bench.Runs; trial++)
        {
            // One gauge jumps, or a valve moves most of them. In a few scans, a small step in most cannot be told from too small a sigma.
            var (place, height) = (1 + (trial % (scans - 1)), 8 * Math.Pow(12.5, random.NextDouble()));
            int jumping = trial % 7 == 0 && (scans >= 8 || height > 20) ? 9 : 1;
            var window = Window(Twelve, Draw(
                Twelve, random, (sensor, minute) => (minute / 6) + (sensor < jumping && minute >= place ? height : 0), _ => Minutes(scans)));
            if (window.Observe().Named("spikes").Count == 0)
            {
                widenings.Add(window.Observe().Variances[0] / PlainVariance(scans));
            }
            else
            {
                Assert.True(place == 1 || place == scans - 1 || height < 12, $"A step of {height} at {place} was taken for spikes.");
            }
        }

        output.WriteLine($"{widenings.Count(widening => widening > 2)} of {widenings.Count} were doubled, at most to {widenings.Max():G3}.");
        Assert.InRange(widenings.Count(widening => widening > 2), 0, widenings.Count / 200);
    }

    [Fact]
    public void The_transient_after_a_valve_shuts_is_not_noise()
    {
        static double Shut(int sensor, double minute) => minute < 18 ? 0 : (sensor < 6 ? 1 : -1) * 10 * (sensor + 1) * (1.2 - Math.Exp((18 - minute) / 4));

        double widening = Enumerable.Range(0, 20).Average(seed =>
            Window(Twelve, Draw(Twelve, new SeededRandom(seed), Shut, _ => Minutes(30))).Observe().Variances.Average()) / PlainVariance(30);

        Assert.InRange(widening, 0.99, 1.5);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 0)]
    [InlineData(12, 12)]
    public void A_jump_in_the_last_scan_is_a_spike_unless_some_other_sensors_bear_it_out(int jumping, int spikes) => Assert.Equal(
        spikes,
        Window(Twelve, Draw(Twelve, new SeededRandom(1), (sensor, minute) => sensor < jumping && minute == 29 ? 20 : 0, _ => Minutes(30)))
            .Observe().Named("spikes").Count);

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(15)]
    public void The_overshoot_of_a_step_is_no_spike(int scansAfter)
    {
        double Stepped(int sensor, double minute) => sensor != 4 || minute < 30 - scansAfter ? 0 : minute < 33 - scansAfter ? 115 : 100;

        Assert.Empty(Window(Twelve, Draw(Twelve, new SeededRandom(1), Stepped, _ => Minutes(30))).Observe().Named("spikes"));
    }

    [Fact]
    public void Spikes_on_a_ramp_are_left_out_and_a_burst_leaves_a_doubt()
    {
        static double Spiked(int sensor, double minute) => (minute / 6) + ((sensor, minute) is (1, 7) or (2, 14 or 15 or 16) ? 50 : 0);

        var window = Window(Twelve, Draw(Twelve, new SeededRandom(1), Spiked, _ => Minutes(30)));

        Assert.Equal(["P1", "P2"], window.Observe().Named("spikes"));
        Assert.Equal(window.Observe().Means[0], window.Observe().Means[2], 0.15);
        Assert.InRange(window.Observe().Variances[1], 0, 1.2 * PlainVariance(30));

        // Had the burst been real, it would have added 5 bar with the weight 3 × 1.5/30.
        Assert.Equal(0.75, Math.Sqrt(window.Observe().Variances[2]), 0.05);
    }

    [Fact]
    public void A_stuck_gauge_gives_no_slope()
    {
        var batch = Draw(Twelve, new SeededRandom(1), Named("ramp"), _ => Minutes(30));
        Array.Fill(batch.Series[3].Values, Bench.Level);

        var observations = Window(Twelve, batch).Observe();

        Assert.Equal(["P3"], observations.Named("frozen"));
        Assert.Equal(double.PositiveInfinity, observations.Trends!.Variances[3]);
        Assert.Equal(0.01, observations.Variances[3], 1e-12);
    }

    [Fact]
    public void A_part_is_what_a_window_of_its_own_would_be()
    {
        var batch = Draw(Twelve, new SeededRandom(1), Named("ramp"), _ => Minutes(30));

        var part = Window(Twelve, batch).Between(Tick(4.5), Tick(25)).Between(Tick(0), Tick(14));

        Assert.Equal(Enumerable.Range(5, 10).Select(minute => Tick(minute)), part.Scans);
        Assert.Equal(part.Afresh().Observe().Means, part.Observe().Means, (one, other) => Math.Abs(one - other) < 1e-3);
        Assert.Equal(part.Afresh().Observe().Variances, part.Observe().Variances);
        Assert.Equal(part.Afresh().Observe().Trends!.Slopes, part.Observe().Trends!.Slopes);

        // The difference of two readings a minute apart, each with a sigma of 0.1.
        Assert.All(part.Between(Tick(5), Tick(6)).Observe().Trends!.Variances, variance => Assert.Equal(2 * 0.01 / 3600, variance, 1e-15));
        Assert.All(part.Between(Tick(5), Tick(5)).Observe().Trends!.Variances, variance => Assert.Equal(double.PositiveInfinity, variance));
        Assert.All(part.Between(Tick(20), Tick(22)).Observe().Variances, variance => Assert.Equal(double.PositiveInfinity, variance));
    }

    [Fact]
    public void Motion_is_unsteady_only_without_line_pack_and_then_says_what_would_lift_that()
    {
        var batch = Draw(Twelve, new SeededRandom(1), Named("ramp"), _ => Minutes(30));
        var untimed = new Batch([.. batch.Series.Select(series => series with { UtcTicks = null })]);
        static string Hint(ReadingWindow window) => window.Observe().Notices.Single(notice => notice.Code == "noLinePack").Message;

        Assert.Null(Window(Twelve, batch).Observe().UnsteadyReason);
        Assert.NotNull(Window(Twelve, batch, MotionMethod.Steady).Observe().UnsteadyReason);
        Assert.NotNull(Window(Twelve, untimed).Observe().UnsteadyReason);
        Assert.Contains("timestamps", Hint(Window(Twelve, untimed)));
        Assert.Contains("volume", Hint(Window(Bench.Line(12), batch)));
    }

    [Fact]
    public void Any_readings_at_any_times_give_sound_observations()
    {
        var random = new SeededRandom(9);
        double[] awkward = [0, 50, 50, 50, 50.1, 49.7, 60, 1e15, 1e-300, -9999], steps = [0, 1, 1, 1, 1e-8, 0.3, 7, 400, 1e6];
        var network = Line(6, sensor => sensor.Id switch
        {
            "P0" => sensor with { StatedSigma = null },
            "P1" => sensor with { Minimum = 0, Maximum = 60 },
            "P2" => sensor with { Kind = SensorKind.Injection, Cutoff = 1, StatedSigma = null },
            _ => sensor,
        });
        for (int run = 0; run < 2000 * Bench.Runs; run++)
        {
            int kinds = 1 + random.Next(awkward.Length), paces = 1 + random.Next(steps.Length), most = run % 2 == 0 ? 6 : 50;
            var batch = new Batch([.. network.Sensors.Select(sensor =>
            {
                double minute = 0;
                long[] ticks = [.. Enumerable.Range(0, random.Next(most)).Select(_ => Tick(minute += steps[random.Next(paces)]))];
                return new SensorSeries(sensor.Id, Array.ConvertAll(ticks, _ => awkward[random.Next(kinds)]), ticks, 0);
            })]);

            var window = Window(network, batch, run % 5 == 0 ? MotionMethod.Steady : MotionMethod.Auto);

            foreach (var observations in new[] { window, window.Between(Tick(random.Next(5)), Tick(random.Next(30))) }.Select(one => one.Observe()))
            {
                Assert.True(observations.Means.Concat(observations.Trends?.Slopes ?? []).All(double.IsFinite), $"Run {run}");
                Assert.True(observations.Variances.Concat(observations.Trends?.Variances ?? []).All(variance => variance > 0), $"Run {run}");
                Assert.All(observations.Bounds, bound => Assert.True(bound.Lowest <= bound.Highest && bound.Variance > 0));
                Assert.DoesNotMatch("NaN|Infinity|∞", string.Concat(observations.Warnings) + observations.UnsteadyReason);
            }
        }
    }

    /// <summary>Honest variances give scores with a mean of 1, and one in a thousand above 10.83.</summary>
    private void ExpectCovered(IEnumerable<ReadingWindow> windows, Truth truth, double least = 0.1)
    {
        var scores = windows.SelectMany(window => Scores(window, truth)).ToList();
        var (mean, slope) = (scores.Average(score => score.Mean), scores.Average(score => score.Slope));
        int far = scores.Count(score => score.Mean > 10.83);
        output.WriteLine($"Mean scores {mean:F2} and {slope:F2}; {far} of {scores.Count} means are far out.");
        double chance = 3 * Math.Sqrt(2.0 / scores.Count);
        Assert.InRange(mean, least, 1 + chance);
        Assert.InRange(slope, 0, 1 + chance);
        Assert.InRange(far, 0, 2 + (scores.Count / 400));
    }
}
