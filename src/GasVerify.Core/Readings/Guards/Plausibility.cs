using GasVerify.Core.Networks;
using MathNet.Numerics.Statistics;

namespace GasVerify.Core.Readings.Guards;

/// <summary>Warns of means that look like a mistake in the sensor list: the wrong sign, the wrong unit, or gauge taken for absolute.</summary>
internal sealed class Plausibility
{
    /// <summary>Standard deviations that noise, bias and pipe error never reach, even among thousands of sensors.</summary>
    private const double Clear = 7;

    /// <summary>The pressure units are at least 6.9 times apart; pressures within a zone are far closer.</summary>
    private const double PressureFactor = 4;

    /// <summary>A flow that is this many times the whole network's is not in the network's unit.</summary>
    private const double FlowFactor = 20;

    private readonly Network _network;
    private readonly double[] _means, _variances;
    private readonly int[] _pressureSensors, _meters;
    private readonly PressureZones _zones;
    private readonly MeasurementUnit _pressureUnit;

    /// <summary>For each node, a label that it shares with the nodes whose pressure is the same by law.</summary>
    private readonly int[] _level;

    /// <summary>The pressure sensors, by <see cref="_level"/>.</summary>
    private readonly ILookup<int, int> _sensorsAtLevel;

    private Plausibility(Network network, double[] means, double[] variances)
    {
        (_network, _means, _variances) = (network, means, variances);
        var read = Enumerable.Range(0, means.Length).Where(sensor => double.IsFinite(variances[sensor])).ToLookup(IsPressure);
        (_pressureSensors, _meters) = ([.. read[true]], [.. read[false]]);
        _zones = new PressureZones(network);
        _pressureUnit = MeasurementUnit.Find(network.Definition.Units.Pressure)!;
        _level = _zones.Parts(link => network.Links[link].Kind is LinkKind.Valve or LinkKind.ShortPipe);
        _sensorsAtLevel = _pressureSensors.ToLookup(sensor => _level[network.SensorAt[sensor]]);
    }

    private double Atmosphere => MeasurementUnit.AtmospherePascals / _pressureUnit.Scale;

    public static IEnumerable<string?> Warnings(Network network, double[] means, double[] variances)
    {
        var check = new Plausibility(network, means, variances);
        return
        [
            Sentence("have the wrong sign", check.WrongSigns(), "Supply, and flow from a link's from to its to, count as positive; check reversed."),
            Sentence("be in the wrong unit", [.. check.WrongPressureUnits(), .. check.WrongFlowUnits()], "Check each sensor's unit."),
            Sentence("mix up gauge and absolute pressure", check.GaugeMixUps(), "Gauge units are barg, psig and kPag."),
        ];
    }

    private static string? Sentence(string fault, List<string> found, string remedy) =>
        found.Count == 0 ? null : $"The readings of {Wording.Count(found.Count, "sensor")} seem to {fault}: {Wording.List(found)}. {remedy}";

    private bool IsPressure(int sensor) => _network.Sensors[sensor].Kind == SensorKind.Pressure;

    private bool IsFlow(int sensor) => _network.Sensors[sensor].Kind == SensorKind.Flow;

    private double Error(int sensor) => Math.Sqrt(_variances[sensor]);

    private string Note(int sensor, string note) => $"{Phrases.Quote(_network.Sensors[sensor].Id)} ({note})";

    private List<string> WrongSigns()
    {
        var degrees = new int[_network.Nodes.Count];
        foreach (int node in _network.From.Concat(_network.To))
        {
            degrees[node]++;
        }

        List<string> found = [];
        foreach (int sensor in _meters.Where(sensor => Math.Abs(_means[sensor]) > Clear * Error(sensor)))
        {
            int at = _network.SensorAt[sensor], sign = Math.Sign(_means[sensor]);
            var (from, to) = IsFlow(sensor) ? (_network.From[at], _network.To[at]) : (at, at);
            string? note = !IsFlow(sensor) ? (Supply(at) == -sign ? (sign > 0 ? "supply at an exit" : "demand at an entry") : null)
                : (degrees[from] == 1 && Supply(from) == -sign) || (degrees[to] == 1 && Supply(to) == sign) ? "flow out of an exit or into an entry"
                : FlowsUphill(at, sign) ? "flow toward the higher pressure"
                : null;
            if (note is not null)
            {
                found.Add(Note(sensor, note));
            }
        }

        return found;
    }

    /// <summary>The sign of a node's injection by its kind; 0 where the operating point says otherwise, as it may for a storage site.</summary>
    private int Supply(int node)
    {
        int sign = _network.Nodes[node].Kind switch { NodeKind.Entry => 1, NodeKind.Exit => -1, _ => 0 };
        return sign * _network.Definition.OperatingPoint?.Injections?.GetValueOrDefault(_network.Nodes[node].Id) < 0 ? 0 : sign;
    }

    /// <summary>Whether every pair of transmitters across a pipe has a loss of the other sign. A mix-up of gauge and absolute cannot cause that.</summary>
    private bool FlowsUphill(int link, int sign) => PairsAcross(link) is { Count: > 0 } pairs && pairs.TrueForAll(pair =>
        sign * ((Math.Sqrt(Law(link, pair).Alpha) * _means[pair.Inlet]) - _means[pair.Outlet]) < -(Clear * (Error(pair.Inlet) + Error(pair.Outlet))) - Atmosphere);

    private LinkLaw Law(int link, (int Inlet, int Outlet) pair) =>
        _network.Law(link, Math.Max(0, (_means[pair.Inlet] + _means[pair.Outlet]) / 2));

    private List<(int Inlet, int Outlet)> PairsAcross(int link) => _network.Links[link] is { InService: true, Kind: LinkKind.Pipe or LinkKind.Resistor }
        ? [.. from inlet in _sensorsAtLevel[_level[_network.From[link]]].Take(3)
              from outlet in _sensorsAtLevel[_level[_network.To[link]]].Take(3)
              where inlet != outlet
              select (inlet, outlet)]
        : [];

    /// <summary>Compares each pressure with the median of its zone, to which the zone's fixed and held pressures belong.</summary>
    private IEnumerable<string> WrongPressureUnits()
    {
        int[] zoneOf = _zones.Parts(_ => true);
        var held = (_network.Definition.OperatingPoint?.Pressures ?? new Dictionary<string, double>()).Select(pair => (Node: _network.IndexOfNode(pair.Key), pair.Value));
        var known = _network.Nodes.Index().Where(node => node.Item.FixedPressure is not null).Select(node => (Node: node.Index, Value: node.Item.FixedPressure!.Value))
            .Concat(held).ToLookup(pressure => zoneOf[pressure.Node], pressure => pressure.Value);
        foreach (var zone in _pressureSensors.GroupBy(sensor => zoneOf[_network.SensorAt[sensor]]))
        {
            double[] readings = [.. zone.Select(sensor => _means[sensor]).Order()];
            double median = known[zone.Key].Any() ? known[zone.Key].Median() : readings[readings.Length / 2];
            foreach (int sensor in zone)
            {
                // Of two transmitters, either may be the wrong one.
                double usual = readings.Length == 2 && !known[zone.Key].Any() ? readings[0] + readings[1] - _means[sensor] : median;
                if (PressureFault(sensor, usual) is { } note)
                {
                    yield return Note(sensor, note);
                }
            }
        }
    }

    private string? PressureFault(int sensor, double usual)
    {
        const double MaxPascals = 1e8;
        var (mean, slack) = (_means[sensor], Clear * Error(sensor));
        bool impossible = mean + slack < 0 || (mean - slack) * _pressureUnit.Scale > MaxPascals;
        if (!impossible && (usual <= 0 || (mean - slack < usual * PressureFactor && mean + slack > usual / PressureFactor)))
        {
            return null;
        }

        // A section may really be vented, so a low pressure is suspect only if another unit would make it fit.
        double raw = _network.FromNetworkUnits(sensor, mean);
        string? fitting = MeasurementUnit.NetworkPressures.FirstOrDefault(name =>
            usual != mean && Math.Abs((raw * MeasurementUnit.Find(name)!.Scale / _pressureUnit.Scale / usual) - 1) < 0.3);
        string reads = $"{Wording.Number(mean)} {_pressureUnit.Name} absolute" + (usual == mean ? "" : $" where others are near {Wording.Number(usual, 3)}");
        return fitting is not null ? $"{reads}; {fitting} would fit" : impossible || mean > usual ? reads : null;
    }

    /// <summary>Compares each meter with the network's throughput: by the operating point, by the other meters, and by its own planned flow.</summary>
    private IEnumerable<string> WrongFlowUnits()
    {
        var planned = _network.Definition.OperatingPoint?.Injections;
        double throughput = planned?.Values.Sum(Math.Abs) ?? 0;
        double total = _meters.Sum(sensor => Math.Abs(_means[sensor]) + Error(sensor));
        foreach (int sensor in _meters)
        {
            double size = Math.Abs(_means[sensor]), slack = Clear * Error(sensor), others = total - size - Error(sensor);
            double usual = IsFlow(sensor) ? 0 : Math.Abs(planned?.GetValueOrDefault(_network.Sensors[sensor].At) ?? 0);
            string Reads() => $"{Wording.Number(_means[sensor])} {_network.Definition.Units.Flow}";
            if ((throughput > 0 && size - slack > FlowFactor * throughput) || (_meters.Length > 1 && size - slack > FlowFactor * Math.Max(others, throughput / FlowFactor)))
            {
                yield return Note(sensor, $"{Reads()}, far more than the rest of the network carries");
            }
            else if (size > slack && (size - slack > 10 * FlowFactor * usual || 10 * FlowFactor * (size + slack) < usual) && usual > 0)
            {
                yield return Note(sensor, $"{Reads()} where the operating point has {Wording.Number(usual)}");
            }
        }
    }

    /// <summary>
    /// One atmosphere can be told only against a second opinion: a transmitter with the same pressure by law, or one across a metered pipe.
    /// A sensor is named if it differs by an atmosphere in the direction that its unit allows, more often than it agrees.
    /// </summary>
    private List<string> GaugeMixUps()
    {
        var votes = new int[_means.Length];
        void Compare(int one, int other, double excess, double variance)
        {
            double error = Math.Sqrt(variance);
            bool apart = Math.Abs(Math.Abs(excess) - Atmosphere) < (3 * error) + (0.03 * Atmosphere);
            if (Atmosphere > (Clear + 3) * error && (apart || Math.Abs(excess) < 3 * error))
            {
                votes[one] += !apart ? -1 : IsGauge(one) == excess > 0 ? 1 : 0;
                votes[other] += !apart ? -1 : IsGauge(other) == excess < 0 ? 1 : 0;
            }
        }

        foreach (var sensors in _sensorsAtLevel.Where(sensors => sensors.Count() > 1))
        {
            foreach (var (position, one) in sensors.Index())
            {
                foreach (int other in sensors.Skip(position + 1).Take(4))
                {
                    Compare(one, other, _means[one] - _means[other], _variances[one] + _variances[other]);
                }
            }
        }

        foreach (int meter in _meters.Where(IsFlow))
        {
            foreach (var pair in PairsAcross(_network.SensorAt[meter]))
            {
                // p_to = √(α p_from² − c φ|φ|), with the errors of both pressures, the flow and the coefficient.
                var (law, flow) = (Law(_network.SensorAt[meter], pair), _means[meter]);
                double loss = law.Coefficient * flow * Math.Abs(flow), outlet = Math.Sqrt((law.Alpha * Math.Pow(_means[pair.Inlet], 2)) - loss);
                double lossVariance = Math.Pow(loss * law.Tolerance, 2) + (Math.Pow(2 * law.Coefficient * flow, 2) * _variances[meter]);
                Compare(pair.Outlet, pair.Inlet, _means[pair.Outlet] - outlet, _variances[pair.Inlet] + _variances[pair.Outlet] + (lossVariance / (4 * outlet * outlet)));
            }
        }

        return [.. _pressureSensors.Where(sensor => votes[sensor] > 0).Select(sensor => Note(sensor, IsGauge(sensor)
            ? "one atmosphere above its neighbours, so it may read absolute"
            : "one atmosphere below its neighbours, so it may read gauge"))];
    }

    private bool IsGauge(int sensor) => _network.ToNetworkUnits(sensor, 0) > 0;
}
