using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Core.Verification;
using Xunit.Abstractions;

namespace GasVerify.Core.Tests.Readings;

/// <summary>The guards as the verifier meets them, on the paper's network 1. It has no bias or tolerance to hide behind.</summary>
public class GuardedVerdictTests(ITestOutputHelper output)
{
    private static readonly Network Network = Network.Create(CaseFiles.PaperNetwork(1));
    private static readonly int Transmitter = Network.IndexOfSensor("p5");

    [Theory]
    [InlineData("AR(1) 0.9", 600)]
    [InlineData("interpolated", 600)]
    [InlineData("held", 600)]
    [InlineData("5 sigma", 100)]
    public void Imperfect_noise_raises_no_more_false_alarms_than_the_setting(string noise, int samples)
    {
        int batches = 100 * Bench.Runs;
        var random = new SeededRandom(7);

        int unconfirmed = Enumerable.Range(0, batches).Count(_ => Verify(Draw(random, samples, Bench.Named(noise))).Verdict != Verdict.Confirmed);

        output.WriteLine($"{unconfirmed} of {batches} batches were not confirmed.");
        Assert.InRange(unconfirmed, 0, batches / 1000);
    }

    [Fact]
    public void Without_the_effective_count_correlated_noise_would_be_an_alarm()
    {
        var observations = Observer.Observe(Network, Draw(new SeededRandom(7), 600, Bench.Autoregressive(0.9)));
        var naive = observations with { Variances = [.. Network.Sensors.Select(sensor => sensor.Sigma * sensor.Sigma / 600)] };

        Assert.NotEqual(Verdict.Confirmed, Verifier.Verify(Network, naive, new VerificationOptions()).Verdict);
    }

    [Fact]
    public void A_change_is_still_found_under_correlated_noise()
    {
        Dictionary<string, bool> change = new() { ["C3"] = !Network.Links[Network.IndexOfLink("C3")].InService };

        var result = Verify(Draw(new SeededRandom(1), 3600, Bench.Autoregressive(0.9), topology: change));

        Assert.Equal(Verdict.Mismatch, result.Verdict);
        Assert.Equal(change, result.Changes);
    }

    [Fact]
    public void Noise_free_readings_are_confirmed()
    {
        var result = Verify(Draw(new SeededRandom(1), 100, Bench.Scaled(Bench.White, 0)));

        Assert.Equal(Verdict.Confirmed, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Contains("39 sensors may be frozen"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    [InlineData(35)]
    public void Sensors_frozen_at_a_true_reading_are_no_alarm(int frozen)
    {
        var batch = Draw(new SeededRandom(frozen), 100, Bench.White);
        foreach (var series in batch.Series.Take(frozen))
        {
            Array.Fill(series.Values, series.Values[0]);
        }

        Assert.Equal(Verdict.Confirmed, Verify(batch).Verdict);
    }

    [Fact]
    public void A_sensor_frozen_at_a_wrong_value_is_a_sensor_fault()
    {
        var batch = Draw(new SeededRandom(1), 100, Bench.White, (sensor, _) => sensor == Transmitter ? 12 : 0);
        Array.Fill(batch.Series[Transmitter].Values, batch.Series[Transmitter].Values[0]);

        Assert.Equal(["p5"], Verify(batch).FaultySensors);
    }

    [Fact]
    public void Spikes_in_every_sensor_are_no_alarm() =>
        Assert.Equal(
            Verdict.Confirmed, Verify(Draw(new SeededRandom(1), 100, Bench.White, (sensor, sample) => sample % 41 == sensor ? 80 : 0)).Verdict);

    [Fact]
    public void A_drifting_transmitter_is_a_sensor_fault()
    {
        var result = Verify(Draw(new SeededRandom(1), 100, Bench.White, (sensor, sample) => sensor == Transmitter ? 0.05 * sample : 0));

        Assert.Equal(Verdict.SensorFault, result.Verdict);
        Assert.Equal(["p5"], result.FaultySensors);
    }

    [Fact]
    public void Packing_the_line_is_inconclusive()
    {
        var result = Verify(Draw(new SeededRandom(1), 100, Bench.White, (sensor, sample) => Network.Sensors[sensor].Kind switch
        {
            SensorKind.Pressure => 0.01 * sample,
            SensorKind.Injection => 1,
            _ => 0,
        }));

        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains("line pack", result.Reason);
    }

    [Fact]
    public void A_step_in_many_meters_is_inconclusive()
    {
        var result = Verify(Draw(new SeededRandom(1), 100, Bench.White, (sensor, sample) =>
            Network.Sensors[sensor].Kind != SensorKind.Pressure && sample >= 50 ? 4 : 0));

        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains("flows trend or step", result.Reason);
    }

    private static VerificationResult Verify(Batch batch) => Verifier.Verify(Network, Observer.Observe(Network, batch), new VerificationOptions());

    private static Batch Draw(
        SeededRandom random, int samples, Noise noise, Func<int, int, double>? extra = null, Dictionary<string, bool>? topology = null)
    {
        var state = new SteadySolver(Network, Network.Apply(topology, Network.Topology), Network.Definition.OperatingPoint!).Solve();
        return Bench.Draw(Network, random, samples, noise, extra, sensor => state.TrueValue(Network, sensor));
    }
}
