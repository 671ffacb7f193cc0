using System.Text.Json;
using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Verification;

public class UndecidedTests
{
    [Fact]
    public void Readings_with_no_redundancy_are_inconclusive()
    {
        var definition = Of(Pipe("S", "J"), Valve("J", "A"));

        AssertInconclusive(Scenario.Reading(definition, ("p:S", 50), ("q:A", -10)).Verify(), "redundancy");
        AssertInconclusive(Scenario.Reading(definition).Verify(), "redundancy");
    }

    [Fact]
    public void A_valve_between_different_fixed_pressures_is_inconclusive() => AssertInconclusive(
        Scenario.Reading(Fixed(Of(Valve("S", "A")), ("S", 50), ("A", 40)), ("q:S", 1), ("q:A", -1)).Verify(), "contradict");

    [Fact]
    public void A_fit_that_no_state_can_satisfy_is_inconclusive()
    {
        // Gas would flow from S to the lower fixed pressure, but a junction at a dead end lets none through.
        var definition = Fixed(Of(Pipe("S", "J"), Valve("S", "A")), ("S", 50), ("J", 40));

        AssertInconclusive(Scenario.Reading(definition, ("q:S", 1), ("q:A", -1)).Verify(), "converge");
    }

    [Fact]
    public void Unsteady_readings_are_inconclusive()
    {
        var scenario = Scenario.Reading(Of(Valve("S", "A")), ("p:S", 50), ("p:A", 30));

        AssertInconclusive((scenario with { Observations = scenario.Observations with { UnsteadyReason = "The pressures move." } }).Verify(), "move");
    }

    [Fact]
    public void Readings_that_nothing_explains_name_no_cause()
    {
        var network = Network.Create(CaseFiles.PaperNetwork(1));
        var scenario = Scenario.Simulate(network, network.Topology, network.Topology, 100, new SeededRandom(1))!;
        var understated = scenario with { Observations = scenario.Observations with { Variances = [.. scenario.Observations.Variances.Select(variance => variance / 100)] } };

        var result = understated.Verify();

        Assert.Equal((Verdict.Unexplained, ""), (result.Verdict, Assert.Single(Scenario.Explanations(result))));
        Assert.Contains("too small", result.Reason);
    }

    [Fact]
    public void Without_locate_a_rejection_costs_one_fit()
    {
        var result = Scenario.Reading(Of(Valve("S", "A")), ("p:S", 50), ("p:A", 30)).With(options => options with { Locate = false }).Verify();

        Assert.Equal((Verdict.Mismatch, 0, 1), (result.Verdict, result.Changes.Count, result.Effort.TopologiesFitted));
    }

    [Fact]
    public void Absurd_readings_give_a_finite_result_that_is_never_confirmed()
    {
        foreach (var (index, scenario) in Scenario.Random(120).Index())
        {
            double absurd = new[] { 0, -9999, 32767, 1e12, -1e-30, 1e30 }[index % 6];
            var suspect = scenario.Verify().BelievedResiduals.FirstOrDefault(residual => residual.Normalized is not null && Math.Abs(residual.Measured) > 20);
            if (suspect is not null)
            {
                var result = scenario.Misreading(suspect.Sensor, _ => absurd).With(options => options with { StandardDeviations = true }).Verify();

                Assert.DoesNotContain("NaN", JsonSerializer.Serialize(result));
                Assert.True(Math.Abs(absurd) < 1 || result.Verdict != Verdict.Confirmed, $"Scenario {index} was confirmed.");
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_request_is_refused_with_all_its_faults(double probability)
    {
        var network = Network.Create(Of([Pipe("S", "A0"), .. Enumerable.Range(0, 40).Select(index => Valve($"A{index}", $"A{index + 1}"))]));
        var options = new VerificationOptions
        {
            Believed = new Dictionary<string, bool> { ["S-A0"] = false, ["nowhere"] = true },
            FalseAlarmProbability = probability,
            Method = FitMethod.Relaxed,
            Search = SearchMethod.Exhaustive,
        };

        Assert.Equal(
            ["/believed/S-A0", "/believed/nowhere", "/falseAlarmProbability", "/search", "/method"],
            Verifier.Check(network, options, new VerificationLimits(RelaxedOrder: 82)).Select(error => error.Location));
    }

    [Fact]
    public void A_cancelled_verification_stops()
    {
        var (network, observations, options) = Scenario.Random(1).Single();

        Assert.ThrowsAny<OperationCanceledException>(() => Verifier.Verify(network, observations, options, null, new CancellationToken(true)));
    }

    private static NetworkDefinition Fixed(NetworkDefinition definition, params (string Id, double Pressure)[] pressures) =>
        pressures.Aggregate(definition, (changed, entry) => changed.WithNode(entry.Id, node => node with { FixedPressure = entry.Pressure }));

    private static void AssertInconclusive(VerificationResult result, string cause)
    {
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(cause, result.Reason);
        Assert.Single(result.BlindSpots);
        Assert.DoesNotContain("NaN", JsonSerializer.Serialize(result));
    }
}
