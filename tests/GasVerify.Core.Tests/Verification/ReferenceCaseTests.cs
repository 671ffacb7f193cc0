using System.Text.Json;
using GasVerify.Core.Estimation;
using GasVerify.Core.Networks;
using GasVerify.Core.Verification;

namespace GasVerify.Core.Tests.Verification;

public class ReferenceCaseTests
{
    [TheoryWith(Needs.Shared)]
    [InlineData("wang-blum-1")]
    [InlineData("wang-blum-2")]
    public void The_papers_cases_give_their_verdicts_by_every_method_and_search(string name)
    {
        foreach (var (expected, batch, scenario) in PaperBatches(name))
        {
            var (believed, actual) = (CaseFiles.Topology(expected.GetProperty("believed")), CaseFiles.Topology(expected.GetProperty("actual")));
            bool changed = batch.GetProperty("verdict").GetString() == "mismatch";
            foreach (var (method, search) in Enum.GetValues<FitMethod>().SelectMany(method => Enum.GetValues<SearchMethod>().Select(search => (method, search))))
            {
                var result = scenario.With(options => options with { Method = method, Search = search }).Verify();

                Assert.Equal(changed ? Verdict.Mismatch : Verdict.Confirmed, result.Verdict);
                Assert.Equal(Scenario.Name(actual.Where(state => changed && believed[state.Key] != state.Value).ToDictionary()), Scenario.Explanations(result)[0]);
                Assert.Equal(ChiSquare(believed), result.BelievedFit!.ChiSquare, 0.01);
                Assert.Equal(ChiSquare(changed ? actual : believed), result.BestFit!.ChiSquare, 0.01);
                Assert.Equal(CaseFiles.Expected(name).GetProperty("degreesOfFreedom").GetInt32(), result.BelievedFit.DegreesOfFreedom);
                Assert.All([result.BelievedFit, result.BestFit], fit => Assert.Equal(method == FitMethod.Standard ? RelaxationOutcome.Skipped : RelaxationOutcome.Tight, fit.Relaxation));
                double rival = batch.GetProperty("chiSquare").EnumerateObject().Where(entry => entry.Name != Key(believed)).Min(entry => entry.Value.GetDouble());
                Assert.Equal((ChiSquare(believed) - rival) / 2, result.LogLikelihoodRatio!.Value, 0.01);
            }

            double ChiSquare(Dictionary<string, bool> states) => batch.GetProperty("chiSquare").GetProperty(Key(states)).GetDouble();
        }

        static string Key(Dictionary<string, bool> states) => string.Concat(states.OrderBy(state => state.Key).Select(state => state.Value ? '1' : '0'));
    }

    [TheoryWith(Needs.Shared)]
    [InlineData("wang-blum-1")]
    [InlineData("wang-blum-2")]
    public void Every_topology_of_the_papers_networks_has_its_chi_square(string name)
    {
        foreach (var (_, batch, (network, observations, _)) in PaperBatches(name))
        {
            var estimator = new Estimator(network, observations);
            Assert.All(batch.GetProperty("chiSquare").EnumerateObject(), entry =>
            {
                var topology = network.Apply(entry.Name.Index().ToDictionary(state => $"C{state.Index + 1}", state => state.Item == '1'), network.Topology);
                Assert.Equal(entry.Value.GetDouble(), estimator.Fit(topology).ChiSquare, 0.01);
            });
        }
    }

    [TheoryWith(Needs.Shared)]
    [InlineData("gaslib-39")]
    [InlineData("gaslib-40")]
    [InlineData("gaslib-135")]
    [InlineData("gaslib-582")]
    [InlineData("gaslib-4197")]
    public void The_GasLib_cases_give_their_verdicts(string name)
    {
        foreach (var batch in CaseFiles.Expected(name).GetProperty("batches").EnumerateArray())
        {
            var scenario = Scenario.FromCase(name, batch.GetProperty("readings").GetString()!, CaseFiles.Topology(batch.GetProperty("believed")));
            var changes = CaseFiles.Topology(batch.GetProperty("changes"));

            var result = scenario.Verify();

            Assert.Equal(batch.GetProperty("verdict").GetString(), result.Verdict.ToString(), ignoreCase: true);
            Assert.Equal(batch.TryGetProperty("faultySensor", out var sensor) ? [sensor.GetString()!] : [], result.FaultySensors);
            Assert.Contains(Scenario.Name(changes, result.FaultySensors), Scenario.Explanations(result));
            Assert.Empty(result.Warnings);

            // A badly wrong topology has several local optima, and a lower one is a better answer.
            double believed = batch.GetProperty("chiSquareBelieved").GetDouble();
            Assert.InRange(result.BelievedFit!.ChiSquare, believed < 2000 ? believed - 0.1 : 2000, believed + 0.1);
            if (result.Verdict != Verdict.SensorFault)
            {
                double actual = result.Alternatives.FirstOrDefault(other => Scenario.Name(other.Changes, other.FaultySensors) == Scenario.Name(changes))?.ChiSquare
                    ?? result.BestFit!.ChiSquare;
                Assert.Equal(batch.GetProperty("chiSquareActual").GetDouble(), actual, 0.1);
            }
        }
    }

    [FactWith(Needs.Shared)]
    public void The_optimum_below_the_reference_value_on_GasLib_39_is_a_state_that_obeys_every_law()
    {
        var (network, observations, options) = Scenario.FromCase("gaslib-39", "one-change.csv", new() { ["V_SE_1"] = false });
        var result = Verifier.Verify(network, observations, options with { Locate = false });
        var (pressures, flows, _) = result.State!;

        // The chi-square is recomputed from the reported state alone: each pipe's κ is what its law needs.
        double chiSquare = result.Residuals.Index().Sum(entry => Math.Pow(entry.Item.Measured - entry.Item.Estimated!.Value, 2) / observations.Variances[entry.Index]);
        foreach (var link in network.Links.Where(link => !link.IsStation && link.Id != "V_SE_1"))
        {
            double drop = Math.Pow(pressures[link.From]!.Value, 2) - Math.Pow(pressures[link.To]!.Value, 2);
            if (link.Kind == LinkKind.Valve || flows[link.Id] == 0)
            {
                Assert.Equal(0, drop, 1e-6);
                continue;
            }

            chiSquare += Math.Pow(Math.Log(drop / (link.Coefficient!.Value * flows[link.Id]!.Value * Math.Abs(flows[link.Id]!.Value))) / link.Tolerance!.Value, 2);
        }

        Assert.All(network.Nodes.Where(node => node.Kind == NodeKind.Junction), node =>
            Assert.Equal(0, network.Links.Sum(link => link.From == node.Id ? flows[link.Id]!.Value : link.To == node.Id ? -flows[link.Id]!.Value : 0), 1e-7));
        Assert.Equal(result.BelievedFit!.ChiSquare, chiSquare, 0.1);
        Assert.InRange(chiSquare, 2000, 18765);
    }

    [FactWith(Needs.Shared)]
    public void A_loose_relaxation_gives_both_values_and_a_warning()
    {
        foreach (var batch in CaseFiles.Expected("gaslib-40-loose").GetProperty("batches").EnumerateArray())
        {
            var scenario = Scenario.FromCase("gaslib-40-loose", batch.GetProperty("readings").GetString()!);

            var (auto, relaxed) = (scenario.Verify(), scenario.With(options => options with { Method = FitMethod.Relaxed }).Verify());

            Assert.Equal((Verdict.Confirmed, RelaxationOutcome.Uncertified), (auto.Verdict, auto.BelievedFit!.Relaxation));
            Assert.Equal((Verdict.Confirmed, RelaxationOutcome.Loose), (relaxed.Verdict, relaxed.BelievedFit!.Relaxation));
            Assert.Equal(batch.GetProperty("chiSquareStandard").GetDouble(), auto.BelievedFit.ChiSquare, 0.05);
            Assert.Equal(batch.GetProperty("chiSquareRelaxed").GetDouble(), relaxed.BelievedFit.ChiSquare, 0.05);
            Assert.Contains("loose", Assert.Single(relaxed.Warnings));
        }
    }

    private static IEnumerable<(JsonElement Case, JsonElement Batch, Scenario Scenario)> PaperBatches(string name) =>
        from expected in CaseFiles.Expected(name).GetProperty("cases").EnumerateArray()
        from batch in expected.GetProperty("batches").EnumerateArray()
        select (expected, batch, Scenario.FromCase(name, batch.GetProperty("readings").GetString()!, CaseFiles.Topology(expected.GetProperty("believed"))));
}
