using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Placement;

/// <summary>
/// Wang and Blum's Theorem 5 for subsets of a network's enabled sensors. With every switchable link out of service and each pipe's law
/// replaced by α u_from − u_to = c φ, the sensors must determine every u and φ. The rank is exact, for the network's own coefficients.
/// Flow round a lossless loop counts only where one of the enabled sensors could measure it. Safe to share between threads.
/// </summary>
internal sealed class RankCondition
{
    private readonly NetworkModel _model;
    private readonly LinkRole[] _roles;
    private readonly ulong[] _coefficients;
    private readonly int[] _unmeasurableLoops;

    public RankCondition(Network network)
    {
        _model = NetworkModel.Of(network);
        _roles = RolesOf(network, link => network.Topology[link] && !network.IsSwitchable(link));
        _coefficients = ExactCoefficients.Of(network);
        _unmeasurableLoops = FindUnmeasurableLoops(network, _roles);
    }

    /// <summary>Each link's role with no regard to the other links, which an exact elimination does not need.</summary>
    public static LinkRole[] RolesOf(Network network, Func<int, bool> inService) =>
        [.. Enumerable.Range(0, network.Links.Count).Select(link => LinkRoles.Plain(network.Law(link, 0), inService(link)))];

    /// <summary>Whether the sensors with these indices meet the condition.</summary>
    public bool Holds(IEnumerable<int> sensors) => Extend(sensors, []).Undetermined.IsEmpty;

    /// <summary>
    /// The cheapest of the <paramref name="offered"/> sensors that, with the <paramref name="installed"/> ones, determine as much as all
    /// of them do. The minimal such sets are the bases of a linear matroid, so taking each sensor that raises the rank, cheapest first, is
    /// optimal. Among equal costs the one offered first wins.
    /// </summary>
    public RankBasis Cheapest(IEnumerable<int> installed, IEnumerable<int> offered, Func<int, double> cost) =>
        Extend(installed, [.. offered.OrderBy(cost)]);

    /// <summary>One elimination does the whole greedy pass, since each offered sensor has a tier of its own.</summary>
    private RankBasis Extend(IEnumerable<int> installed, int[] offered)
    {
        var (kinds, places) = (_model.SensorKinds, _model.Network.SensorAt);
        var equations = new GenericEquations(_model, _roles, _coefficients);
        Array.ForEach(_unmeasurableLoops, link => equations.AddSensor(SensorKind.Flow, link, tier: 0));
        foreach (int sensor in installed)
        {
            equations.AddSensor(kinds[sensor], places[sensor], tier: 0);
        }

        int[] distinct = [.. offered.DistinctBy(sensor => (kinds[sensor], places[sensor]))];
        int[] rows = [.. distinct.Select((sensor, order) => equations.AddSensor(kinds[sensor], places[sensor], tier: 1 + order))];
        equations.Elimination.Eliminate();
        ulong[] motion = equations.Elimination.RandomNullVector();
        return new RankBasis(
            [.. distinct.Where((_, order) => !equations.Elimination.IsDependent(rows[order])).Order()],
            Quantities.Where(_model.Network, (kind, at) => equations.Read(kind, at, motion) != 0));
    }

    /// <summary>One link of each independent loop of lossless links without a meter. Holding its flow at zero takes the loop out.</summary>
    private static int[] FindUnmeasurableLoops(Network network, LinkRole[] roles)
    {
        var metered = network.Sensors.Where(sensor => sensor is { Kind: SensorKind.Flow, Enabled: true }).Select(sensor => sensor.At).ToHashSet();
        var forest = new PressureGroups(network.Nodes.Count);
        var closing = new List<int>();
        for (int link = 0; link < roles.Length; link++)
        {
            if (roles[link] is LinkRole.Lossless or LinkRole.Free && !metered.Contains(network.Links[link].Id))
            {
                if (forest.Find(network.From[link]).Root == forest.Find(network.To[link]).Root)
                {
                    closing.Add(link);
                }

                forest.Tie(link, network.From[link], network.To[link], 1);
            }
        }

        return [.. closing];
    }
}

/// <summary>The offered sensors that raise the rank, in ascending order, and what even they leave undetermined.</summary>
internal sealed record RankBasis(int[] Sensors, Quantities Undetermined);
