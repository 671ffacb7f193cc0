using GasVerify.Core.Networks;
using GasVerify.Core.Placement;
using static GasVerify.Core.Networks.SensorKind;
using static GasVerify.Core.Tests.Networks.Sketch;
using static GasVerify.Core.Tests.Placement.RankConditionTests;

namespace GasVerify.Core.Tests.Placement;

public class ObservabilityTests
{
    [Theory]
    [InlineData(1, 26)]
    [InlineData(2, 24)]
    public void The_papers_networks_are_observable_with_every_sensor_cross_checked(int number, int degreesOfFreedom)
    {
        var observability = Observability.Of(Network.Create(CaseFiles.PaperNetwork(number)));

        Assert.True(observability.Observable);
        Assert.Equal(degreesOfFreedom, observability.DegreesOfFreedom);
        Assert.Empty(observability.Undetermined);
        Assert.Empty(observability.CriticalSensors);
    }

    [Fact]
    public void A_disabled_sensor_neither_determines_nor_is_critical()
    {
        var line = Instrumented(Of(Pipe("S", "X")), (Pressure, "S"), (Flow, "S-X"), (Injection, "X")).Definition;
        var without = Network.Create(line with { Sensors = [line.Sensors[0] with { Enabled = false }, .. line.Sensors.Skip(1)] });

        var (before, after) = (Observability.Of(Network.Create(line)), Observability.Of(without));

        Assert.Equal((true, false), (before.Observable, after.Observable));
        Assert.Equal(["pS"], before.CriticalSensors);
        Assert.Empty(after.CriticalSensors);
        Assert.Equal(["S", "X"], after.Undetermined);
    }

    [Fact]
    public void The_split_between_a_valve_and_its_bypass_is_undetermined_in_an_observable_network()
    {
        var bypassed = Of(Valve("S", "X"), Join(LinkKind.ShortPipe, "X", "S"));

        var observability = Observability.Of(Instrumented(bypassed, (Pressure, "S"), (Injection, "X")));

        Assert.Equal((true, 0), (observability.Observable, observability.DegreesOfFreedom));
        Assert.Equal(["S-X", "X-S"], observability.UndeterminedQuantities.Flows);
    }

    [Fact]
    public void Random_networks_agree_with_the_singular_values()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var definition = new RandomNetwork { Nodes = 7, SensorShare = 0.25 + (0.01 * seed) }.Define(seed);
            var (sensors, believed, open) = (definition.Sensors, new DenseRank(definition, link => link.InService), DenseRank.OfTheorem5(definition));
            int rank = believed.With(sensors);
            var undetermined = DenseRank.EverySensor(definition).Where(probe => believed.With([.. sensors, probe]) > rank)
                .ToLookup(probe => probe.Kind);

            var observability = Observability.Of(Network.Create(definition));

            Assert.Equal(open.With(sensors) == open.Required(sensors), observability.Observable);
            Assert.Equal(sensors.Count - (rank - believed.With([])), observability.DegreesOfFreedom);
            Assert.Equal(
                sensors.Where(sensor => believed.With(sensors.Except([sensor])) < rank).Select(sensor => sensor.Id), observability.CriticalSensors);
            Assert.Equal(undetermined[Pressure].Select(probe => probe.At), observability.UndeterminedQuantities.Pressures);
            Assert.Equal(undetermined[Flow].Select(probe => probe.At), observability.UndeterminedQuantities.Flows);
            Assert.Equal(undetermined[Injection].Select(probe => probe.At), observability.UndeterminedQuantities.Injections);
        }
    }
}
