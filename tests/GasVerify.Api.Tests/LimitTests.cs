using System.Globalization;
using System.Text;
using GasVerify.Api.OpenApi;

namespace GasVerify.Api.Tests;

/// <summary>Holds the service to the table of limits in docs/operation.md.</summary>
public sealed class LimitTests
{
    private const string TwoReadings = """ "readings": { "series": { "PT-1": [70, 70] } } """;

    private static readonly Dictionary<string, string[]> Documented = File.ReadLines(Path.Combine(Repository.Root, "docs", "operation.md"))
        .Where(line => line.StartsWith("| `Limits__", StringComparison.Ordinal) && !line.Contains('…'))
        .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[1].Trim('`')["Limits__".Length..]);

    [Fact]
    public void The_table_has_every_limit_with_its_default() => Assert.Equal(
        typeof(Limits).GetProperties()
            .Select(limit => string.Create(CultureInfo.InvariantCulture, $"{limit.Name} {limit.GetValue(new Limits()):N0}")).Order(),
        Documented.Select(row => $"{row.Key} {row.Value[2]}").Order());

    [Fact]
    public async Task A_request_past_a_configured_limit_is_told_the_limit_and_stores_nothing()
    {
        (string Limit, int Value, string Collection, HttpContent Body)[] cases =
        [
            ("BodyBytes", 9000, "batches", ApiClient.Csv(new string(' ', 9001))),
            ("JsonBytes", 8000, "batches", ApiClient.Json(new string(' ', 8001))),
            ("JsonDepth", 11, "batches", ApiClient.Json($$"""{ "series": {{new string('[', 11)}}{{new string(']', 11)}} }""")),
            ("Nodes", 5, "", NetworkWith("nodes", """{ "id": "N", "kind": "exit" }""")),
            ("Links", 5, "", NetworkWith("links", """{ "id": "L", "kind": "valve", "from": "Hub", "to": "Plant" }""")),
            ("Sensors", 7, "", NetworkWith("sensors", """{ "id": "S", "kind": "pressure", "at": "Hub", "sigma": 1 }""")),
            ("Readings", 19, "batches", ApiClient.Csv(Examples.ReadingsCsv)),
            ("ExhaustiveTopologies", 1, "verifications", ApiClient.Json($$"""{ "search": "exhaustive", {{TwoReadings}} }""")),
            ("RelaxedOrder", 9, "verifications", ApiClient.Json($$"""{ "method": "relaxed", {{TwoReadings}} }""")),
            ("ForecastChanges", 1, "forecasts", ApiClient.Json("""{ "changes": [{ "V1": false }, { "V1": false }], "samples": [1] }""")),
            ("ForecastPoints", 3, "forecasts", ApiClient.Json("""{ "samples": [1, 2, 4, 5] }""")),
            ("StudyRuns", 17, "studies", ApiClient.Json("""{ "changes": { "V1": false }, "samples": 5, "runs": 18 }""")),
            ("PlacementCandidates", 1, "placements", Placement("""  "goal": "observable" """, "Hub", "Tie")),
            ("PlacementSize", 9, "placements", Placement(""" "goal": "detectable", "samples": 5 """, "Hub")),
        ];
        await using var service = await TestService.StartAsync([.. cases.Select(one => $"--Limits:{one.Limit}={one.Value}")]);
        string network = await service.Client.CreateNetworkAsync();

        List<string> wrong = [];
        foreach (var (limit, value, collection, body) in cases)
        {
            string path = collection == "" ? "networks" : $"{network}/{collection}";
            var reply = await service.Client.PostAsync(path, body);
            if ($"{(int)reply.Status}" != Documented[limit][4] || !reply.Faults(reply.Status).Any(fault => States(fault.Detail, value)))
            {
                wrong.Add($"{limit}: {reply.Body}");
            }

            Assert.Equal(collection == "" ? 1 : 0, await service.Client.CountAsync(path));
        }

        Assert.True(wrong is [], string.Join('\n', wrong));
    }

    [UnixFact]
    public async Task Under_a_heap_of_1_GB_uploads_at_once_are_each_stored_or_refused()
    {
        await using var store = new Store();
        await using var service = await ServiceProcess.StartAsync(["env", "DOTNET_GCHeapHardLimit=0x40000000"], ServiceProcess.Product, store);
        string batches = $"{await service.Client.CreateNetworkAsync()}/batches";

        // With two bytes of text for each value, these take the most memory that their size allows.
        int[] values = [20_000_001, 20_000_000, 8_000_000, 8_000_000, 4_000_000, 4_000_000, 4_000_000, 4_000_000];
        var replies = await Task.WhenAll(values.Select(count =>
            service.Client.PostAsync(batches, $$"""{ "series": { "PT-1": [{{new StringBuilder().Insert(0, "7,", count - 1)}}7] } }""")));

        replies[0].ExpectFault(HttpStatusCode.RequestEntityTooLarge, "/series/PT-1", "20000000");
        Assert.Equal(values[1..], replies[1..].Select(reply => (int)reply.Expect(HttpStatusCode.Created).Json["readingCount"]!));
    }

    private static bool States(string sentence, int limit) => sentence.Replace(",", "").Split(' ', '.', ';').Contains($"{limit}");

    private static StringContent NetworkWith(string list, string element)
    {
        var network = JsonNode.Parse(Examples.Network)!;
        network[list]!.AsArray().Add(JsonNode.Parse(element));
        return ApiClient.Json(network.ToJsonString());
    }

    private static StringContent Placement(string options, params string[] nodes)
    {
        var candidates = nodes.Select(node => $$"""{ "id": "at {{node}}", "kind": "pressure", "at": "{{node}}", "sigma": 1, "cost": 1 }""");
        return ApiClient.Json($$"""{ {{options}}, "candidates": [{{string.Join(',', candidates)}}] }""");
    }
}
