using System.Text.Json;
using GasVerify.Core.Forecasting;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;
using static GasVerify.Core.Tests.Forecasting.Requests;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Forecasting;

public sealed class StudyTests
{
    [Fact]
    public void OneSeedGivesOneResultOnAnyNumberOfThreads()
    {
        var definition = new RandomNetwork { Imperfect = true }.Define(2);
        var network = Network.Create(
            definition with { Sensors = [.. definition.Sensors.Select(sensor => sensor with { Sigma = 8 * sensor.Sigma })] });
        var request = new StudyRequest { Changes = States("0"), Samples = 1, Runs = 60, Seed = 7, FalseAlarmProbability = 0.5 };

        string serial = Run(request, threads: 1);

        Assert.Equal(serial, Run(request, threads: 5));
        Assert.NotEqual(serial, Run(request with { Seed = 8 }, threads: 5));

        string Run(StudyRequest study, int threads) => JsonSerializer.Serialize(Study.Run(network, study, threads));
    }

    // From scipy.stats.binomtest(count, runs).proportion_ci(method="wilson").
    [Theory]
    [InlineData(0, 1000, 0, 0.003826758486)]
    [InlineData(7, 20, 0.181191824101, 0.567145723315)]
    [InlineData(99924, 100000, 0.999048951903, 0.999392693372)]
    [InlineData(1, 1, 0.206549314377, 1)]
    public void IntervalsAreWilsons(int count, int runs, double low, double high)
    {
        var share = Proportion.Of(count, runs);

        Assert.Equal((double)count / runs, share.Rate);
        Assert.Equal(low, share.Low, 1e-10);
        Assert.Equal(high, share.High, 1e-10);
    }

    [Fact]
    public void InconclusiveRunsAreNeitherDetectionsNorFalseAlarms()
    {
        var result = Study.Run(Network.Create(Twin(1, TwoMeters()[0])), new StudyRequest { Changes = States("1"), Runs = 20 });

        Assert.Equal((0, 0, 0), (result.Detection.Rate, result.FalseAlarm.Rate, result.Identification.Rate));
        Assert.Equal((20, 20), (result.ChangedVerdicts.Inconclusive, result.UnchangedVerdicts.Inconclusive));
        Assert.Contains("inconclusive", Assert.Single(result.Warnings));
    }

    [Fact]
    public void OfTwoValvesInSeriesOneIsNamedAndTheOtherIsItsAlternative()
    {
        var network = Network.Create(Of(Pipe("S", "B"), Valve("S", "J1"), Pipe("J1", "J2"), Valve("J2", "B"))
            .Holding(("S", 70)).Injecting(("B", -20)) with
        {
            Sensors =
            [
                .. TwoMeters(), Gauge(SensorKind.Injection, "S", 4), Gauge(SensorKind.Pressure, "S", 0.1), Gauge(SensorKind.Pressure, "B", 0.1),
            ],
        });
        var (first, second) = (Run("S-J1"), Run("J2-B"));

        Assert.Equal((1, 1), (first.Detection.Rate, second.Detection.Rate));
        Assert.Equal(1, first.Identification.Rate + second.Identification.Rate);
        Assert.Equal((1, 1), (first.IdentificationWithAlternatives.Rate, second.IdentificationWithAlternatives.Rate));

        StudyResult Run(string valve) =>
            Study.Run(network, new StudyRequest { Changes = new Dictionary<string, bool> { [valve] = false }, Runs = 40 });
    }

    [Fact]
    public void SeekingTheCauseChangesNoDetection()
    {
        var request = new StudyRequest { Changes = States("110"), Samples = 20, Runs = 300, FalseAlarmProbability = 0.05 };

        var (located, stopped) = (Study.Run(Paper(1), request), Study.Run(Paper(1), request with { Locate = false }));

        Assert.Equal((located.Detection, located.FalseAlarm), (stopped.Detection, stopped.FalseAlarm));
        Assert.InRange(located.Identification.Count, 150, located.Detection.Count);
        Assert.Equal(0, stopped.Identification.Count);
    }

    [Theory]
    [InlineData(true, "/changes")]
    [InlineData(false, "/believed")]
    public void ATopologyWithoutASteadyStateIsRefused(bool believed, string location)
    {
        var network = Network.Create(Of(Pipe("S", "J"), Valve("J", "B") with { Id = "C1" }).Holding(("S", 70)).Injecting(("B", -20)));
        var request = new StudyRequest { Believed = States(believed ? "1" : "0"), Changes = States(believed ? "0" : "1") };

        var error = Assert.Single(Study.Check(network, request, new StudyLimits(new VerificationLimits())));

        Assert.Equal(location, error.Location);
        Assert.Contains("'B'", error.Detail);
    }

    [Fact]
    public void CancellingStopsEachThreadWithinItsRun()
    {
        using var cancellation = new CancellationTokenSource();
        int finished = 0;
        var progress = new Listener(_ =>
        {
            finished++;
            cancellation.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Study.Run(Paper(1), new StudyRequest { Changes = States("110"), Runs = 5000 }, threads: 3, progress, cancellation.Token));

        Assert.InRange(finished, 1, 3);
    }
}
