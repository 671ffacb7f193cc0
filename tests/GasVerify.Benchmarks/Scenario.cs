using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Core.Verification;
using MathNet.Numerics.Distributions;

namespace GasVerify.Benchmarks;

/// <summary>A batch of a reference case, with the belief that it is verified against and the changes that must be found.</summary>
internal sealed record Scenario(Network Network, Observations Observations, Dictionary<string, bool> Believed, Dictionary<string, bool> Changes)
{
    public Topology Topology => Network.Apply(Believed, Network.Topology);

    public static Scenario Load(string name, string readings)
    {
        var network = Network.Create(CaseFiles.Network(name));
        var observations = Observer.Observe(network, CaseFiles.Readings(name, readings));
        var expected = CaseFiles.Expected(name);
        if (expected.TryGetProperty("cases", out var paperCases))
        {
            var paperCase = paperCases.EnumerateArray()
                .Single(entry => readings.StartsWith($"case-{entry.GetProperty("case")}-", StringComparison.Ordinal));
            var believed = CaseFiles.Topology(paperCase.GetProperty("believed"));
            var actual = readings.Contains("unchanged") ? believed : CaseFiles.Topology(paperCase.GetProperty("actual"));
            return new Scenario(network, observations, believed, actual.Except(believed).ToDictionary());
        }

        var batch = expected.GetProperty("batches").EnumerateArray().Single(entry => entry.GetProperty("readings").GetString() == readings);
        return new Scenario(network, observations, States("believed"), States("changes"));

        Dictionary<string, bool> States(string property) => batch.TryGetProperty(property, out var map) ? CaseFiles.Topology(map) : [];
    }

    public VerificationResult Verify() => Verifier.Verify(Network, Observations, new VerificationOptions { Believed = Believed });

    /// <summary>Says what a verification found, and throws unless that includes the real changes.</summary>
    public string Judge(VerificationResult result)
    {
        var explanations = result.Alternatives.Select(alternative => alternative.Changes).Prepend(result.Changes);
        return result.Verdict == Verdict.Mismatch && explanations.Any(changes => changes.ToHashSet().SetEquals(Changes))
            ? $"finds {string.Join(", ", Changes.Keys)} in {result.Effort.TopologiesFitted} fits"
            : throw new InvalidOperationException($"The verification missed {string.Join(", ", Changes.Keys)}: {result.Summary}");
    }

    /// <summary>
    /// A chain of copies. The first has the readings and the wrong belief; the others have the right belief, and fresh noise on the
    /// first's fitted state. A pipe joins each copy to the next at the same entry, so it carries nothing and the state stays true.
    /// </summary>
    public Scenario Joined(int count)
    {
        var copies = Enumerable.Range(1, count).ToArray();
        var entry = Network.Nodes.First(node => node.Kind == NodeKind.Entry);
        var pipe = Network.Links.First(link => link.Kind == LinkKind.Pipe && !Network.IsSwitchable(Network.IndexOfLink(link.Id)));
        var actual = Believed.Where(state => !Changes.ContainsKey(state.Key)).Concat(Changes).ToDictionary();
        var definition = Network.Definition with
        {
            Nodes = [.. from copy in copies from node in Network.Nodes select node with { Id = Name(node.Id, copy) }],
            Links =
            [
                .. from copy in copies
                   from link in Network.Links
                   select link with { Id = Name(link.Id, copy), From = Name(link.From, copy), To = Name(link.To, copy) },
                .. copies[1..].Select(copy => pipe with { Id = Name("joint", copy), From = Name(entry.Id, copy - 1), To = Name(entry.Id, copy) }),
            ],
            Sensors =
            [
                .. from copy in copies
                   from sensor in Network.Sensors
                   select sensor with { Id = Name(sensor.Id, copy), At = Name(sensor.At, copy) },
            ],
            OperatingPoint = null,
        };
        return new Scenario(
            Network.Create(definition),
            new Observations([.. Observations.Means, .. FreshMeans(count - 1)], [.. copies.SelectMany(_ => Observations.Variances)]),
            copies.SelectMany(copy => Rename(copy == 1 ? Believed : actual, copy)).ToDictionary(),
            Rename(Changes, 1));
    }

    private IEnumerable<double> FreshMeans(int batches)
    {
        var random = new Random(1);
        var fitted = Verify().Residuals.ToDictionary(residual => residual.Sensor, residual => residual.Estimated ?? residual.Measured);
        return Enumerable.Range(0, batches).SelectMany(_ =>
            Network.Sensors.Zip(Observations.Variances, (sensor, variance) => Normal.Sample(random, fitted[sensor.Id], Math.Sqrt(variance))));
    }

    private static string Name(string id, int copy) => $"{id}-{copy}";

    private static Dictionary<string, bool> Rename(Dictionary<string, bool> states, int copy) =>
        states.ToDictionary(state => Name(state.Key, copy), state => state.Value);
}
