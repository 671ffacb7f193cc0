using GasVerify.Core.Forecasting;
using GasVerify.Core.Networks;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Forecasting;

internal static class Requests
{
    /// <summary>The states of C1, C2, …, with 1 for in service.</summary>
    public static Dictionary<string, bool> States(string topology) =>
        topology.Index().ToDictionary(link => $"C{link.Index + 1}", link => link.Item == '1');

    public static Network Paper(int number) => Network.Create(CaseFiles.PaperNetwork(number));

    public static Sensor Gauge(SensorKind kind, string at, double sigma, double bias = 0) =>
        new() { Id = $"{kind} {at}", Kind = kind, At = at, Sigma = sigma, Bias = bias };

    /// <summary>Pipe S-B carries a demand of 20. The switchable pipe C1 beside it is out of service.</summary>
    public static NetworkDefinition Twin(double besideCoefficient, params Sensor[] sensors) =>
        Of(Pipe("S", "B"), Pipe("S", "B", besideCoefficient) with { Id = "C1", Switchable = true, InService = false })
            .Holding(("S", 70)).Injecting(("B", -20)) with
        {
            Sensors = sensors,
        };

    /// <summary>Meters on the demand and on S-B, which agree unless C1 carries gas.</summary>
    public static Sensor[] TwoMeters(double demandBias = 0, double flowBias = 0) =>
        [Gauge(SensorKind.Injection, "B", 4, demandBias), Gauge(SensorKind.Flow, "S-B", 4, flowBias)];

    public static ChangeForecast OnlyForecast(NetworkDefinition definition, params int[] samples) =>
        Assert.Single(Forecaster.Run(Network.Create(definition), new ForecastRequest { Samples = samples }).Items);
}

/// <summary>Unlike <see cref="Progress{T}"/>, it reports on the caller's thread.</summary>
internal sealed class Listener(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
