using GasVerify.Core.Networks;

namespace GasVerify.Core.Placement;

/// <summary>A request's enabled sensors as those of one network: first the kept ones, then the candidates. A choice is a list of indices.</summary>
internal sealed class SensorPool
{
    public SensorPool(Network network, PlacementRequest request)
    {
        Sensor[] kept = [.. network.Sensors.Where(sensor => request.KeepExisting && sensor.Enabled)];
        Network = WithSensors(network, [.. kept, .. request.Candidates.Where(candidate => candidate.Enabled)]);
        Kept = [.. Enumerable.Range(0, kept.Length)];
        Candidates = [.. Enumerable.Range(kept.Length, Network.Sensors.Count - kept.Length)];
    }

    public Network Network { get; }

    public int[] Kept { get; }

    public int[] Candidates { get; }

    public double Cost(int candidate) => ((CandidateSensor)Network.Sensors[candidate]).Cost;

    public double Cost(int[] chosen) => chosen.Sum(Cost);

    /// <summary>The candidates that are not chosen.</summary>
    public IEnumerable<int> Without(int[] chosen) => Candidates.Except(chosen);

    /// <summary>The network with only the kept and the chosen sensors.</summary>
    public Network Install(int[] chosen) => WithSensors(Network, [.. Kept.Concat(chosen.Order()).Select(sensor => Network.Sensors[sensor])]);

    private static Network WithSensors(Network network, Sensor[] sensors) =>
        Network.Create(network.Definition with { Sensors = sensors }, NetworkLimits.None);
}
