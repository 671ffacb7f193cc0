using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Tests.Networks;
using MathNet.Numerics.Statistics;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Hydraulics;

public class SimulatedReadingsTests
{
    // 30 kg/s from 50 bar leave 40 bar at A. B is an island.
    private static readonly NetworkDefinition Line =
        Of(Pipe("S", "A"), Valve("A", "B") with { InService = false }).Holding(("S", 50)).Injecting(("A", -30)) with
        {
            Sensors =
            [
                Meter(SensorKind.Pressure, "A", "kPag") with { Id = "p", Sigma = 10 },
                Meter(SensorKind.Injection, "A", "t/h") with { Id = "q", Sigma = 7.2, Bias = 3.6, Reversed = true },
                Meter(SensorKind.Pressure, "B") with { Id = "island" },
            ],
        };

    [Fact]
    public void A_batch_is_in_each_sensors_own_unit_and_sign()
    {
        var (result, batch) = Simulator.Run(Network.Create(Line), new SimulationRequest { Samples = 10_000, IntervalSeconds = 2 });

        Assert.Equal(["p", "q"], batch!.Series.Select(series => series.SensorId));
        Assert.Equal(3898.675, batch.Series[0].Values.Mean(), 0.4);
        Assert.Equal(10, batch.Series[0].Values.StandardDeviation(), 0.3);
        Assert.Equal(108, batch.Series[1].Values.Mean(), 4 * 3.6);
        Assert.Equal(new DateTime(2026, 1, 1, 0, 0, 4).Ticks, batch.Series[0].UtcTicks![2]);
        Assert.Contains("'B'", Assert.Single(result.Warnings));
    }

    [Fact]
    public void One_seed_gives_one_batch()
    {
        Assert.Equal(Readings(Line, 5, 0), Readings(Line, 5, 0));
        Assert.NotEqual(Readings(Line, 5, 0), Readings(Line, 6, 0));
    }

    // dp = −c φ² κ / (2 p) = 11.25 bar × 0.05 with 5 kPa of noise; and (7.2² / 4 + 3.6²)^½ t/h.
    [Fact]
    public void Bias_and_pipe_error_scatter_the_means_of_batches()
    {
        var worn = Line with { Links = [Line.Links[0] with { Tolerance = 0.05 }, Line.Links[1]] };

        Assert.Equal(56.5, Enumerable.Range(0, 1500).Select(seed => Readings(worn, seed, 0).Mean()).StandardDeviation(), 4.0);
        Assert.Equal(5.09, Enumerable.Range(0, 1500).Select(seed => Readings(worn, seed, 1).Mean()).StandardDeviation(), 0.35);
    }

    [Fact]
    public void Drawn_means_have_the_variance_that_they_state()
    {
        var network = Network.Create(Line);
        var state = new SteadySolver(network, network.Topology, Line.OperatingPoint!).Solve();

        var draws = Enumerable.Range(0, 10_000).Select(run => SimulatedReadings.Draw(network, state, 4, new SeededRandom(1, run))).ToList();

        Assert.Equal([0.0025, 2, double.PositiveInfinity], draws[0].Variances.Select(variance => Math.Round(variance, 9)));
        Assert.Equal([40, -30, 0], SimulatedReadings.NoiseFree(network, state, 4).Means.Select(mean => Math.Round(mean, 7)));
        Assert.Equal(-30, draws.Select(draw => draw.Means[1]).Mean(), 0.06);
        Assert.Equal(2, draws.Select(draw => draw.Means[1]).Variance(), 0.12);
        Assert.Equal(0, Correlation.Pearson(draws.Skip(1).Select(draw => draw.Means[0]), draws.SkipLast(1).Select(draw => draw.Means[0])), 0.04);
    }

    // From a separate implementation in Python.
    [Fact]
    public void The_random_sequence_never_changes()
    {
        var random = new SeededRandom(42, 7);

        Assert.Equal(
            [17190828867733075631, 16334900773410409268, 145951546422690444, 17958054139671601918],
            Enumerable.Range(0, 4).Select(_ => random.NextBits()).ToArray());
    }

    [Fact]
    public void A_requests_faults_are_all_listed()
    {
        var request = new SimulationRequest
        {
            Topology = new Dictionary<string, bool> { ["S-A"] = false, ["Z"] = true },
            OperatingPoint = new OperatingPoint { Injections = Map(("A", double.NaN)) },
            Samples = int.MaxValue,
            IntervalSeconds = 0,
        };

        Assert.Equal(
            ["/topology/S-A", "/topology/Z", "/operatingPoint/injections/A", "/operatingPoint/pressures", "/samples", "/intervalSeconds"],
            Faults(Line, request));
        Assert.Equal(["/operatingPoint"], Faults(Line with { OperatingPoint = null }, new SimulationRequest()));
        Assert.Equal(["/startTime"], Faults(Line, new SimulationRequest { Samples = 2, StartTime = DateTimeOffset.MaxValue }));

        static IEnumerable<string> Faults(NetworkDefinition definition, SimulationRequest request) =>
            Simulator.Check(Network.Create(definition), request, new SimulationLimits()).Select(error => error.Location);
    }

    private static double[] Readings(NetworkDefinition definition, int seed, int sensor) =>
        Simulator.Run(Network.Create(definition), new SimulationRequest { Samples = 4, Seed = seed }).Batch!.Series[sensor].Values;
}
