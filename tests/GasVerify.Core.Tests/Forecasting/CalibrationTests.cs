using GasVerify.Core.Forecasting;
using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;
using MathNet.Numerics.Distributions;
using static GasVerify.Core.Tests.Forecasting.Requests;

namespace GasVerify.Core.Tests.Forecasting;

/// <summary>The verifier's promises and the forecast, against seeded simulation.</summary>
public sealed class CalibrationTests
{
    [Fact]
    public void ThePapersCasesAreDetectedFromShortBatchesWithFewFalseAlarms()
    {
        const int Runs = 6000;
        (int Network, string Believed, string Actual, int Samples)[] cases =
            [(1, "111", "110", 52), (1, "010", "011", 56), (1, "110", "111", 56), (2, "1111", "1110", 70), (2, "1111", "0110", 15)];

        StudyResult[] results = [.. cases.Select((test, seed) => Study.Run(Paper(test.Network), new StudyRequest
        {
            Believed = States(test.Believed), Changes = States(test.Actual), Samples = test.Samples, Runs = Runs, Seed = seed, Locate = false,
        }))];

        // One case has too few misses to prove its rate, so each must not contradict it, and together they must meet it.
        Assert.All(results, result => AssertRateIsAtMost(0.001, Runs - result.Detection.Count, Runs));
        Assert.All(results, result => AssertRateIsAtMost(0.001, result.FalseAlarm.Count, Runs));
        Assert.InRange(results.Average(result => result.Detection.Rate), 0.999, 1);
        Assert.InRange(results.Average(result => result.FalseAlarm.Rate), 0, 0.001);
    }

    /// <summary>A wide setting gives enough alarms for a short run to notice a threshold that is slightly low.</summary>
    [TheoryWith(Needs.Shared)]
    [InlineData(0.001)]
    [InlineData(0.2)]
    public void FalseAlarmsStayUnderTheSettingOnGasLib40(double setting)
    {
        const int Runs = 500;
        var request = new StudyRequest { Changes = OutOfService("pipe_29"), Runs = Runs, FalseAlarmProbability = setting, Locate = false };

        var result = Study.Run(Network.Create(CaseFiles.Network("gaslib-40")), request);

        AssertRateIsAtMost(setting, result.FalseAlarm.Count, Runs);
        Assert.Equal((0, 1), (result.UnchangedVerdicts.Inconclusive, result.Detection.Rate));
    }

    [Theory]
    [InlineData(1, "111", "110", new[] { 5, 18, 36 })]
    [InlineData(1, "010", "011", new[] { 24, 40 })]
    [InlineData(2, "1111", "1110", new[] { 20, 32, 52 })]
    public void TheForecastAgreesWithAStudyOnThePapersNetworks(int network, string believed, string actual, int[] samples) =>
        AssertAgreement(Paper(network), States(believed), States(actual), samples, runs: 1000);

    [TheoryWith(Needs.Shared)]
    [InlineData("gaslib-582", "valve_12", 2, 250)]
    [InlineData("gaslib-582", "valve_12", 100, 1200)]
    public void TheForecastAgreesWithAStudyUnderBiasAndTolerance(string name, string link, int samples, int runs) =>
        AssertAgreement(Network.Create(CaseFiles.Network(name)), null, OutOfService(link), [samples], runs);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void StandardDeviationsMatchTheScatterOfTheEstimates(bool imperfect)
    {
        const int Runs = 700;
        var network = imperfect ? new RandomNetwork { Imperfect = true, SensorShare = 0.6 }.Create(1) : Paper(1);
        var solver = new SteadySolver(network, network.Topology, network.Definition.OperatingPoint!);
        var (nominal, random) = (solver.Solve(), new SeededRandom(1));
        var options = new VerificationOptions { StandardDeviations = true, FalseAlarmProbability = 1e-9, Method = FitMethod.Standard };
        List<(int Quantity, double Error, double Deviation)> estimates = [];
        for (int run = 0; run < Runs; run++)
        {
            var truth = solver.Draw(nominal, random);
            var result = Verifier.Verify(network, SimulatedReadings.Draw(network, truth, 100, random), options);
            estimates.AddRange(Values(result.State!).Zip(Values(truth.ById(network)), Values(result.StandardDeviations!)).Index()
                .Where(entry => entry.Item.Third > 1e-6)
                .Select(entry => (entry.Index, (entry.Item.First - entry.Item.Second)!.Value, entry.Item.Third!.Value)));
        }

        // A scatter measured on 700 runs is uncertain by 1 / √1400 = 2.7 %.
        var quantities = estimates.GroupBy(estimate => estimate.Quantity).ToList();
        Assert.True(quantities.Count > network.Nodes.Count + network.Links.Count);
        Assert.All(quantities, errors => Assert.InRange(
            Math.Sqrt(errors.Sum(error => error.Error * error.Error) / errors.Sum(error => error.Deviation * error.Deviation)), 0.9, 1.1));

        IEnumerable<double?> Values(NetworkState state) =>
        [
            .. network.Nodes.SelectMany(node => new[] { state.Pressures[node.Id], state.Injections[node.Id] }),
            .. network.Links.Select(link => state.Flows[link.Id]),
        ];
    }

    private static Dictionary<string, bool> OutOfService(string link) => new() { [link] = false };

    /// <summary>Fails if a process at that rate gives so many events less than once in 200 tries.</summary>
    private static void AssertRateIsAtMost(double rate, int events, int runs) =>
        Assert.True(events == 0 || 1 - Binomial.CDF(rate, runs, events - 1) > 0.005, $"{events} of {runs} contradict a rate of {rate}.");

    private static void AssertAgreement(
        Network network, Dictionary<string, bool>? believed, Dictionary<string, bool> changes, int[] samples, int runs)
    {
        var curve = Forecaster.Run(network, new ForecastRequest { Believed = believed, Changes = [changes], Samples = samples }).Items[0].Curve;

        Assert.Equal(samples.Length, curve.Count);
        Assert.All(curve, point =>
        {
            var request = new StudyRequest { Believed = believed, Changes = changes, Samples = point.Samples, Runs = runs, Locate = false };
            double simulated = Study.Run(network, request).Detection.Rate;
            Assert.Equal(simulated, point.DetectionProbability, simulated > 0.9 ? 0.02 : 0.1);
        });
    }
}
