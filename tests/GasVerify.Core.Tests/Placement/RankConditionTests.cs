using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Placement;
using GasVerify.Core.Tests.Networks;
using static GasVerify.Core.Networks.SensorKind;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Placement;

public class RankConditionTests
{
    [Fact]
    public void The_greedy_basis_costs_what_brute_force_finds()
    {
        int unobservable = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            var random = new SeededRandom(seed);
            var definition = Awkward(random, seed);
            var sensors = definition.Sensors;
            double[] costs = [.. sensors.Select(_ => (double)random.Next(5))];
            int[] installed = [.. Enumerable.Range(0, seed % 3)], offered = [.. Enumerable.Range(0, sensors.Count).Except(installed)];

            var basis = new RankCondition(Network.Create(definition)).Cheapest(installed, offered, sensor => costs[sensor]);

            var dense = DenseRank.OfTheorem5(definition);
            int RankWith(IEnumerable<int> added) => dense.With(installed.Concat(added).Select(sensor => sensors[sensor]));
            int reachable = RankWith(offered), needed = reachable - RankWith([]);
            var cheapest = Enumerable.Range(0, 1 << offered.Length)
                .Select(mask => offered.Where((_, bit) => (mask >> bit & 1) == 1).ToArray())
                .Where(subset => subset.Length >= needed)
                .OrderBy(subset => subset.Sum(sensor => costs[sensor]))
                .First(subset => RankWith(subset) == reachable);
            Assert.Equal(cheapest.Sum(sensor => costs[sensor]), basis.Sensors.Sum(sensor => costs[sensor]));
            Assert.Equal((reachable, needed), (RankWith(basis.Sensors), basis.Sensors.Length));
            Assert.Equal(reachable == dense.Required(sensors), basis.Undetermined.IsEmpty);
            unobservable += basis.Undetermined.IsEmpty ? 0 : 1;
        }

        Assert.InRange(unobservable, 5, 50);
    }

    [Theory]
    [InlineData(1, 1, 1, 1, false)]
    [InlineData(0.1, 0.3, 0.7, 2.1, false)]
    [InlineData(0.1, 0.3, 0.7, 2.1000001, true)]
    public void A_meter_across_a_balanced_bridge_tells_nothing(double a, double b, double c, double d, bool observable)
    {
        var bridge = Of(Pipe("S", "J1", a), Pipe("J1", "X", b), Pipe("S", "J2", c), Pipe("J2", "X", d), Pipe("J1", "J2"));

        Assert.Equal(observable, Holds(bridge, (Pressure, "S"), (Flow, "J1-J2")));
    }

    [Theory]
    [InlineData(21_000, false)]
    [InlineData(21_001, true)]
    public void Pipes_of_one_bore_balance_by_their_lengths(double length, bool observable)
    {
        static Link Laid(string from, string to, double metres, double diameter) =>
            Join(LinkKind.Pipe, from, to) with { Length = metres, Diameter = diameter, Roughness = 1e-5 };
        var bridge = Of(
            Laid("S", "J1", 1000, 0.5), Laid("J1", "X", 3000, 0.5), Laid("S", "J2", 7000, 0.3), Laid("J2", "X", length, 0.3), Pipe("J1", "J2"));

        Assert.Equal(observable, Holds(bridge with { Gas = Methane }, (Pressure, "S"), (Flow, "J1-J2")));
    }

    [Fact]
    public void A_lossless_loop_counts_only_where_a_sensor_could_measure_it()
    {
        var twins = Of(Join(LinkKind.ShortPipe, "S", "X"), Join(LinkKind.ShortPipe, "X", "S"));
        var withMeter = new RankCondition(Instrumented(twins, (Pressure, "S"), (Injection, "X"), (Flow, "S-X")));

        Assert.True(Holds(twins, (Pressure, "S"), (Injection, "X")));
        Assert.False(withMeter.Holds([0, 1]));
        Assert.True(withMeter.Holds([0, 1, 2]));
    }

    [Fact]
    public void Each_island_needs_a_pressure_of_its_own()
    {
        var line = Of(Pipe("S", "J"), Valve("J", "X"));

        Assert.False(Holds(line, (Pressure, "S"), (Injection, "S"), (Injection, "X"), (Flow, "J-X")));
        Assert.True(Holds(line, (Pressure, "S"), (Pressure, "X")));
        Assert.True(Holds(line.WithNode("X", node => node with { FixedPressure = 50 }), (Pressure, "S")));
    }

    [Fact]
    public void A_long_line_of_junctions_needs_its_two_cheapest_gauges_and_little_memory()
    {
        string[] nodes = ["S", .. Enumerable.Range(1, 5000).Select(index => $"J{index}"), "X"];
        var line = Instrumented(Of([.. nodes.Zip(nodes.Skip(1), (from, to) => Pipe(from, to))]), [.. nodes.Select(node => (Pressure, node))]);
        var condition = new RankCondition(line);
        long before = GC.GetAllocatedBytesForCurrentThread();

        var basis = condition.Cheapest([], Enumerable.Range(0, nodes.Length), sensor => Math.Abs(sensor - 1234.4));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
        Assert.Equal([1234, 1235], basis.Sensors);
        var observability = Observability.Of(line);
        Assert.Equal((5000, 0), (observability.DegreesOfFreedom, observability.CriticalSensors.Count));
    }

    [Fact]
    public void Larger_networks_agree_with_a_greedy_pass_by_singular_values()
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new SeededRandom(seed);
            var definition = new RandomNetwork { Nodes = 16, Loops = 6, SensorShare = 1, Stations = false }.Draft(random);
            definition = definition with { Links = [.. definition.Links.Select(link => link with { Switchable = false })] };
            int[] order = [.. Enumerable.Range(0, definition.Sensors.Count).OrderBy(_ => random.NextDouble())];
            var dense = DenseRank.OfTheorem5(definition);
            int[] ranks = [.. Enumerable.Range(0, order.Length + 1).Select(count => dense.With(order[..count].Select(i => definition.Sensors[i])))];

            var basis = new RankCondition(Network.Create(definition)).Cheapest([], order, _ => 1);

            Assert.Equal(order.Where((_, step) => ranks[step + 1] > ranks[step]).Order(), basis.Sensors);
        }
    }

    internal static Network Instrumented(NetworkDefinition definition, params (SensorKind Kind, string At)[] places) =>
        Network.Create(definition with { Sensors = [.. places.Select(place => DenseRank.Meter(place.Kind, place.At))] });

    private static bool Holds(NetworkDefinition definition, params (SensorKind Kind, string At)[] places) =>
        new RankCondition(Instrumented(definition, places)).Holds(Enumerable.Range(0, places.Length));

    /// <summary>Ten of the possible sensors, on a network with fixed loops, islands, and for even seeds equal pipes.</summary>
    private static NetworkDefinition Awkward(SeededRandom random, int seed)
    {
        var draft = new RandomNetwork { Nodes = 6, Loops = 3 }.Draft(random);
        Link[] links = [.. draft.Links.Select(link => link with
        {
            Switchable = link is { Switchable: true, IsResistive: false } || random.NextDouble() < 0.15,
            Coefficient = seed % 2 == 0 && link.IsResistive ? 0.1 : link.Coefficient,
        })];
        var lossless = links.Where(link => link.Kind is LinkKind.Valve or LinkKind.ShortPipe).Take(1);
        var definition = draft with { Links = [.. links, .. lossless.Select(link => link with { Id = "Twin" })], OperatingPoint = null };
        return definition with { Sensors = [.. DenseRank.EverySensor(definition).OrderBy(_ => random.NextDouble()).Take(10)] };
    }
}
