using GasVerify.Core.Forecasting;
using GasVerify.Core.Networks;
using GasVerify.Core.Placement;

namespace GasVerify.Core.Tests.Placement;

/// <summary>Short spellings for placement requests, and their check by a forecast.</summary>
internal static class Offers
{
    public static CandidateSensor Costing(this Sensor sensor, double cost) => new()
    {
        Id = sensor.Id,
        Kind = sensor.Kind,
        At = sensor.At,
        Sigma = sensor.Sigma,
        Bias = sensor.Bias,
        Cost = cost,
    };

    public static CandidateSensor Offer(SensorKind kind, string at, double cost) => DenseRank.Meter(kind, at).Costing(cost);

    public static PlacementRequest Observable(params CandidateSensor[] candidates) =>
        new() { Goal = PlacementGoal.Observable, Candidates = candidates };

    public static PlacementRequest Detectable(int samples, params CandidateSensor[] candidates) =>
        new() { Goal = PlacementGoal.Detectable, Samples = samples, Candidates = candidates };

    /// <summary>The links, in alphabetical order, that a forecast with these sensors does not bring to 0.999.</summary>
    public static string[] Missed(NetworkDefinition definition, IEnumerable<Sensor> sensors, int samples) =>
    [
        .. Forecaster.Run(Network.Create(definition with { Sensors = [.. sensors] }), new ForecastRequest { Samples = [samples] }).Items
            .Where(item => item.Curve is not [{ DetectionProbability: >= 0.999 }])
            .Select(item => item.Changes.Keys.Single())
            .Order(),
    ];
}
