using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Tests.Networks;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Hydraulics;

public class SteadyStateTests
{
    [Fact]
    public void Parallel_pipes_share_the_flow_by_the_root_of_their_coefficients()
    {
        var state = StateOf(Of(Pipe("S", "A", 1), Pipe("A", "S", 4)).Holding(("S", 50)).Injecting(("A", -45)));

        Assert.Equal(30, state.Flows["S-A"]!.Value, 1e-8);
        Assert.Equal(-15, state.Flows["A-S"]!.Value, 1e-8);
        Assert.Equal(40, state.Pressures["A"]!.Value, 1e-8);
        Assert.Equal(45, state.Injections["S"]!.Value, 1e-8);
    }

    [Fact]
    public void Two_held_pressures_drive_a_flow_without_any_demand()
    {
        var state = StateOf(Of(Pipe("S", "J", 4), Pipe("J", "A", 5)).Holding(("S", 50), ("A", 40)));

        Assert.Equal(-10, state.Injections["A"]!.Value, 1e-8);
        Assert.Equal(Math.Sqrt(2100), state.Pressures["J"]!.Value, 1e-8);
    }

    [Fact]
    public void A_compressor_drives_gas_round_a_loop()
    {
        var ring = Of(Join(LinkKind.Compressor, "S", "J"), Pipe("J", "S", 9)) with
        {
            OperatingPoint = new OperatingPoint { Pressures = Map(("S", 40)), PressureRatios = Map(("S-J", 1.25)) },
        };

        var state = StateOf(ring);

        Assert.Equal(10, state.Flows["S-J"]!.Value, 1e-8);
        Assert.Equal(0, state.Injections["S"]!.Value, 1e-8);
    }

    [Fact]
    public void A_lossless_loop_takes_the_least_squares_split()
    {
        var state = StateOf(Of(Valve("S", "A"), Valve("S", "J"), Join(LinkKind.Regulator, "J", "A")).Holding(("S", 50)).Injecting(("A", -9)));

        Assert.Equal(6, state.Flows["S-A"]!.Value, 1e-10);
        Assert.Equal(3, state.Flows["J-A"]!.Value, 1e-10);
    }

    [Fact]
    public void Held_nodes_that_valves_tie_together_share_the_supply()
    {
        var state = StateOf(Of(Valve("S1", "A"), Valve("S2", "A")).Holding(("S1", 50), ("S2", 50)).Injecting(("A", -8)));

        Assert.Equal(4, state.Injections["S2"]!.Value, 1e-10);
    }

    [Fact]
    public void An_idle_loop_and_a_bypassed_pipe_carry_nothing_and_an_island_has_no_pressure()
    {
        var state = StateOf(Of(
            Pipe("S", "A"), Pipe("A", "J1"), Pipe("J1", "J2"), Pipe("J2", "A"), Valve("A", "J3"), Pipe("J3", "A"),
            Valve("A", "B") with { InService = false }, Pipe("B", "C")).Holding(("S", 50)).Injecting(("A", -30)));

        Assert.All(state.Flows.Where(flow => flow.Key != "S-A"), flow => Assert.Equal(0, flow.Value!.Value, 1e-6));
        Assert.Equal(40, state.Pressures["J2"]!.Value, 1e-9);
        Assert.Null(state.Pressures["C"]);
    }

    [Fact]
    public void A_very_long_line_with_an_idle_half_converges()
    {
        const int half = 30_000;
        var random = new SeededRandom(1);
        Link[] pipes =
            [.. Enumerable.Range(0, 2 * half).Select(node => Pipe($"A{node}", $"A{node + 1}", Math.Pow(10, random.NextDouble(-6, -4))))];

        var state = StateOf(Of(pipes).Holding(("A0", 70)).Injecting(($"A{half}", -40)));

        Assert.Equal(Math.Sqrt(4900 - 1600 * pipes.Take(half).Sum(pipe => pipe.Coefficient!.Value)), state.Pressures[$"A{2 * half}"]!.Value,
            1e-6);
    }

    [Fact]
    public void A_fixed_pressure_at_a_junction_serves_only_a_balanced_network()
    {
        var line = Of(Pipe("S", "J"), Pipe("J", "A")).WithNode("J", node => node with { FixedPressure = 50 });

        Assert.Equal(40, StateOf(line.Injecting(("S", 30), ("A", -30))).Pressures["A"]!.Value, 1e-8);
        Assert.Contains("Junction 'J'", ReasonOf(line.Injecting(("S", 20), ("A", -30))));
    }

    [Fact]
    public void What_has_no_steady_state_names_the_node()
    {
        var line = Of(Pipe("S", "J"), Valve("J", "A"), Pipe("A", "J2")).Holding(("S", 50));
        var shut = Of(Pipe("S", "J"), Valve("J", "A") with { InService = false }).Holding(("S", 50));
        var bypassed = Of(Join(LinkKind.Compressor, "S", "A") with { PressureRatio = 1.2 }, Valve("A", "S")).Holding(("S", 50));

        Assert.Contains("node 'A' would fall to zero", ReasonOf(line.Injecting(("A", -50.001))));
        Assert.Contains("demand at node 'A' is cut off", ReasonOf(shut.Injecting(("A", -1))));
        Assert.Contains("supply at node 'A' is cut off", ReasonOf(shut.Injecting(("A", 1))));
        Assert.Contains("'S' and 'A' contradict", ReasonOf(Of(Valve("S", "A")).Holding(("S", 50), ("A", 49))));
        Assert.Contains("Link 'A-S' completes a loop", ReasonOf(bypassed));
    }

    [TheoryWith(Needs.Shared)]
    [InlineData("wang-blum-1")]
    [InlineData("wang-blum-2")]
    public void The_papers_networks_match_the_reference_states(string name)
    {
        var network = Network.Create(CaseFiles.Network(name));
        Assert.All(CaseFiles.Expected(name).GetProperty("steadyStates").EnumerateArray(), expected =>
        {
            var topology = expected.GetProperty("topology").GetString()!.Index().ToDictionary(bit => $"C{bit.Index + 1}", bit => bit.Item == '1');
            var state = Simulator.Run(network, new SimulationRequest { Topology = topology }).Result.State!;
            AssertMatches(expected.GetProperty("pressures"), state.Pressures);
            AssertMatches(expected.GetProperty("flows"), state.Flows);
        });
    }

    [TheoryWith(Needs.Shared)]
    [InlineData("gaslib-39")]
    [InlineData("gaslib-40")]
    [InlineData("gaslib-135")]
    [InlineData("gaslib-582")]
    [InlineData("gaslib-4197")]
    public void GasLib_layouts_match_the_reference_pressures(string name) =>
        AssertMatches(CaseFiles.Expected(name).GetProperty("steadyPressures"), StateOf(CaseFiles.Network(name)).Pressures);

    internal static NetworkState StateOf(NetworkDefinition definition)
    {
        var result = Simulator.Run(Network.Create(definition), new SimulationRequest()).Result;
        Assert.True(result.Feasible, result.Reason);
        return result.State!;
    }

    private static string ReasonOf(NetworkDefinition definition)
    {
        var result = Simulator.Run(Network.Create(definition), new SimulationRequest()).Result;
        Assert.False(result.Feasible);
        Assert.Null(result.State);
        return result.Reason!;
    }

    private static void AssertMatches(System.Text.Json.JsonElement expected, IReadOnlyDictionary<string, double?> actual)
    {
        Assert.Equal(expected.GetPropertyCount(), actual.Count);
        Assert.All(expected.EnumerateObject(), value => Assert.Equal(value.Value.GetDouble(), actual[value.Name]!.Value, 0.001));
    }
}
