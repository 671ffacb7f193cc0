using GasVerify.Api.OpenApi;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests;

public sealed class VerificationsOnSqlite(OnSqlite service) : VerificationTests(service), IClassFixture<OnSqlite>;

public sealed class VerificationsOnPostgres(OnPostgres service) : VerificationTests(service), IClassFixture<OnPostgres>;

/// <summary>On the town of the API's examples, whose readings were calculated by hand for V1 out of service.</summary>
public abstract class VerificationTests(SharedService service)
{
    private ApiClient Client => service.Client;

    [StoreFact]
    public async Task A_wrong_belief_names_the_valve_and_the_mended_one_is_confirmed()
    {
        var (network, request) = await UploadAsync(Client);

        var wrong = await Client.PostAsync($"{network}/verifications", request, ApiClient.Wait);
        (await Client.PatchAsync($"{network}/topology", Examples.Topology)).Expect(OK);
        var right = await Client.PostAsync($"{network}/verifications", request, ApiClient.Wait);

        Assert.Equal(("1", "mismatch", """{"V1":false}"""),
            (wrong.Text("networkRevision"), (string)wrong.Result["verdict"]!, wrong.Result["changes"]!.ToJsonString()));
        Assert.Equal(("2", "confirmed"), (right.Text("networkRevision"), (string)right.Result["verdict"]!));
        var filled = right.Json["request"]!;
        Assert.Equal("0.001 auto guided true {}",
            $"{filled["falseAlarmProbability"]} {filled["method"]} {filled["search"]} {filled["locate"]} {filled["believed"]}");
        Assert.Equal(["confirmed", "mismatch"],
            (await Client.GetAsync($"{network}/verifications")).Items.Select(job => (string)job!["result"]!["verdict"]!));
    }

    [StoreFact]
    public async Task Inline_readings_become_a_batch_and_a_window_selects_from_them()
    {
        string network = await Client.CreateNetworkAsync();

        var job = await Client.PostAsync(
            $"{network}/verifications",
            $$"""{ "readings": {{Examples.Readings}}, "from": "2026-01-15T07:00:05+01:00", "to": "2026-01-15T06:00:20" }""",
            ApiClient.Wait);

        Assert.Equal((69.96 + 70.02) / 2, Measured(job.Result, "PT-1"), 1e-9);
        Assert.Equal("inline", (await Client.GetAsync($"batches/{job.Json["request"]!["batchId"]}")).Text("source"));
    }

    [StoreFact]
    public async Task A_faulty_request_is_refused_whole_and_stores_nothing()
    {
        var (other, foreign) = await UploadAsync(Client);
        string network = await Client.CreateNetworkAsync(), path = $"{network}/verifications";

        var faults = (await Client.PostAsync(path, $$"""
            { "readings": {{Examples.Readings}}, "believed": { "V9": true, "P1": false }, "falseAlarmProbability": 2, "locat": true }
            """)).Faults();

        Assert.Equal(["/believed/P1", "/believed/V9", "/falseAlarmProbability", "/locat"], faults.Select(fault => fault.Pointer).Order());
        (await Client.PostAsync(path, foreign)).ExpectFault(UnprocessableEntity, "/batchId", other.Split('/')[^1]);
        (await Client.PostAsync(path, """{ "batchId": "\u0000" }""")).ExpectFault(UnprocessableEntity, "/batchId", "no batch");
        (await Client.PostAsync(path, "{}")).ExpectFault(UnprocessableEntity, "/batchId", "readings");
        (await Client.PostAsync(path, $$"""{ "batchId": "a", "readings": {{Examples.Readings}} }"""))
            .ExpectFault(UnprocessableEntity, "/batchId", "not both");
        (await Client.PostAsync($"{other}/verifications", foreign.Replace("}", """, "from": "2027-01-01T00:00:00Z" }""")))
            .ExpectFault(UnprocessableEntity, "/from");
        Assert.Equal((0, 0), (await Client.CountAsync(path), await Client.CountAsync($"{network}/batches")));
    }

    [StoreFact]
    public async Task An_old_batch_keeps_its_units_and_takes_a_mended_sign()
    {
        var (network, request) = await UploadAsync(Client, Examples.Network.Replace(", \"reversed\": true", ""));
        var inKilopascal = JsonNode.Parse(
            Examples.Network.Replace("\"bar\"", "\"kPa\"").Replace("\"sigma\": 0.05", "\"sigma\": 5").Replace(": 70 ", ": 7000 "))!;
        inKilopascal["links"]!.AsArray().Where(link => link!["coefficient"] is not null).ToList()
            .ForEach(link => link!["coefficient"] = 1e4 * (double)link["coefficient"]!);
        inKilopascal["sensors"]!.AsArray().RemoveAt(1);
        (await Client.PutAsync(network, inKilopascal.ToJsonString())).Expect(OK);

        var result = await Client.RunAsync($"{network}/verifications", request);

        Assert.Equal("""{"V1":false}""", result["changes"]!.ToJsonString());
        Assert.Equal(6618.5, Measured(result, "PT-3"), 1e-6);
        Assert.Equal(-30.1 / 3, Measured(result, "FT-4"), 1e-9);
        string[] warnings = [.. result["warnings"]!.AsArray().Select(warning => (string)warning!)];
        Assert.Contains(warnings, warning => warning.Contains("removed") && warning.Contains("'PT-2'"));
        Assert.Contains(warnings, warning => warning.Contains("unit or sign") && warning.Contains("'FT-3', 'FT-4'"));
        Assert.Contains(warnings, warning => warning.Contains("uploaded in bar"));
    }

    [StoreFact]
    public async Task A_batch_cannot_be_deleted_under_a_queued_job()
    {
        await using var own = await TestService.StartAsync(service.Kind, null, "--Worker:Concurrency=0");
        var (network, request) = await UploadAsync(own.Client);
        var job = await own.Client.PostAsync($"{network}/verifications", request);
        string batch = $"batches/{job.Json["request"]!["batchId"]}";

        (await own.Client.DeleteAsync(batch)).ExpectFault(Conflict, "", job.Id);
        (await own.Client.PostAsync($"{job.Location}/cancel", "{}")).Expect(OK);

        (await own.Client.DeleteAsync(batch)).Expect(NoContent);
        Assert.Equal("cancelled", (await own.Client.GetAsync(job.Location)).Text("status"));
    }

    /// <summary>A network with the example readings, and the request that verifies them.</summary>
    internal static async Task<(string Network, string Request)> UploadAsync(ApiClient client, string definition = Examples.Network)
    {
        string network = await client.CreateNetworkAsync(definition);
        var batch = (await client.PostAsync($"{network}/batches", ApiClient.Csv(Examples.ReadingsCsv))).Expect(Created);
        return (network, $$"""{ "batchId": "{{batch.Id}}" }""");
    }

    private static double Measured(JsonNode result, string sensor) =>
        (double)result["residuals"]!.AsArray().Single(residual => (string)residual!["sensor"]! == sensor)!["measured"]!;
}
