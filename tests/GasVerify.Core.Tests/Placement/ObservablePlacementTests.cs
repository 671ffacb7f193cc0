using GasVerify.Core.Networks;
using GasVerify.Core.Placement;
using GasVerify.Core.Tests.Networks;
using static GasVerify.Core.Networks.SensorKind;
using static GasVerify.Core.Tests.Networks.Sketch;
using static GasVerify.Core.Tests.Placement.Offers;
using static GasVerify.Core.Tests.Placement.RankConditionTests;

namespace GasVerify.Core.Tests.Placement;

public class ObservablePlacementTests
{
    private static readonly NetworkDefinition Line = Of(Pipe("S", "X"));

    [Fact]
    public void Kept_sensors_count_at_no_cost_and_the_first_of_equal_candidates_wins()
    {
        var network = Instrumented(Line, (Pressure, "S"));
        var request = Observable(
            Offer(Pressure, "X", 9), Offer(Injection, "X", 2), Offer(Flow, "S-X", 2), Offer(Injection, "S", 0) with { Enabled = false });

        var (keeping, afresh) = (SensorPlanner.Run(network, request), SensorPlanner.Run(network, request with { KeepExisting = false }));

        Assert.Equal(["qX"], keeping.Sensors);
        Assert.Equal(["pX", "qX"], afresh.Sensors);
        Assert.Equal((2, 11, true, true), (keeping.Cost, afresh.Cost, keeping.Optimal, afresh.Observable));
    }

    [Fact]
    public void Candidates_that_fall_short_name_what_stays_undetermined()
    {
        var result = SensorPlanner.Run(Network.Create(Line), Observable(Offer(Injection, "X", 2), Offer(Flow, "S-X", 1)));

        Assert.Equal((false, false), (result.Observable, result.Optimal));
        Assert.Equal(["fS-X"], result.Sensors);
        Assert.Equal(["S", "X"], result.Undetermined!.Pressures);
        Assert.Contains("pressure at 'S', 'X'", result.Summary);
    }

    [Fact]
    public void Blind_spots_are_the_changes_without_a_trace_or_with_samples_those_below_the_target()
    {
        var definition = Of(Pipe("S", "X"), Valve("S", "X") with { Id = "Across", InService = false }, Valve("X", "J"),
            Join(LinkKind.ShortPipe, "J", "X")).Holding(("S", 50)).Injecting(("X", -1));
        var network = Instrumented(definition, (Pressure, "S"), (Pressure, "X"), (Injection, "X"));

        Assert.Equal(["X-J"], SensorPlanner.Run(network, Observable()).BlindSpots);
        Assert.Equal(["Across", "X-J"], SensorPlanner.Run(network, Observable() with { Samples = 1 }).BlindSpots);
        Assert.Equal(["X-J"], SensorPlanner.Run(network, Observable() with { Samples = 100_000 }).BlindSpots);
    }

    [Fact]
    public void All_faults_of_a_request_are_listed_at_once()
    {
        var request = Detectable(0, Offer(Pressure, "S", 1), Offer(Flow, "nowhere", -1), Offer(Pressure, "X", double.NaN), Offer(Pressure, "X", 1));
        request = request with { DetectionProbability = 1, Believed = new Dictionary<string, bool> { ["S-X"] = false } };

        var errors = Assert.Throws<InvalidInputException>(() => SensorPlanner.Run(Instrumented(Line, (Pressure, "S")), request)).Errors;

        string[] expected =
        [
            "/believed/S-X", "/candidates/0/id", "/candidates/1/at", "/candidates/1/cost", "/candidates/2/cost", "/candidates/3/id",
            "/detectionProbability", "/operatingPoint", "/samples",
        ];
        Assert.Equal(expected, errors.Select(error => error.Location).Order());
    }

    [Fact]
    public void A_request_past_a_limit_is_refused()
    {
        var network = Network.Create(Of(Valve("S", "X")).Holding(("S", 50)));

        var errors = SensorPlanner.Check(network, Detectable(1, Offer(Pressure, "S", 1), Offer(Pressure, "X", 1)), new PlacementLimits(1, 2));

        Assert.Equal(["/candidates", "/samples"], errors.Select(error => error.Location));
    }

    [FactWith(Needs.Shared)]
    public void GasLib_4197_gets_a_minimal_observable_set_from_every_possible_sensor()
    {
        var definition = CaseFiles.Network("gaslib-4197");
        CandidateSensor[] candidates = [.. DenseRank.EverySensor(definition).Select((sensor, index) => sensor.Costing(1 + (index * 37 % 70)))];

        var result = SensorPlanner.Run(Network.Create(definition), Observable(candidates) with { KeepExisting = false });

        var chosen = result.Sensors.ToHashSet();
        var installed = Observability.Of(Network.Create(definition with
        {
            Links = [.. definition.Links.Select(link => link with { InService = !link.IsSwitchable })],
            Sensors = [.. candidates.Where(sensor => chosen.Contains(sensor.Id))],
        }));
        Assert.Equal((true, true, 0), (result.Optimal, installed.Observable, installed.DegreesOfFreedom));
        Assert.Empty(installed.Undetermined);
    }
}
