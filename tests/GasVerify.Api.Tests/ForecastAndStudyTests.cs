namespace GasVerify.Api.Tests;

public sealed class ForecastAndStudyTests(OnSqlite service) : IClassFixture<OnSqlite>
{
    private ApiClient Client => service.Client;

    [Fact]
    public async Task AForecastFillsInItsDefaultsAndListsTheHardestChangeFirst()
    {
        var job = await Client.PostAsync($"{await PaperNetworkAsync(Client)}/forecasts", "{}", ApiClient.Wait);

        var (request, items) = (job.Json["request"]!, job.Result["items"]!.AsArray());
        Assert.Equal("""[{"C1":false},{"C2":false},{"C3":false}]""", request["changes"]!.ToJsonString());
        Assert.Equal((0.001, 0.999), ((double)request["falseAlarmProbability"]!, (double)request["detectionProbability"]!));
        Assert.Equal(1200, (double)request["operatingPoint"]!["pressures"]!["0"]!);
        int[] needed = [.. items.Select(item => (int)item!["samplesNeeded"]!)];
        Assert.Equal(needed.OrderDescending(), needed);
        Assert.Equal(needed[0], (int)job.Result["samplesNeeded"]!);

        var third = items.Single(item => item!["changes"]!["C3"] is not null)!;
        Assert.Equal(50, (int)third["samplesNeeded"]!);
        Assert.Equal("""{"degreesOfFreedom":29,"samplesNeeded":88}""", third["published"]!.ToJsonString());
        Assert.Equal(request["samples"]!.AsArray().Select(count => (int)count!), third["curve"]!.AsArray().Select(point => (int)point!["samples"]!));
    }

    [Fact]
    public async Task AStudyRepeatsItsResultAndTakesTheVerificationOptions()
    {
        const string Request = """{ "changes": { "C3": false }, "samples": 20, "runs": 60, "seed": 5, "search": "exhaustive" }""";
        string studies = $"{await PaperNetworkAsync(Client)}/studies";

        var job = await Client.PostAsync(studies, Request, ApiClient.Wait);

        Assert.Equal(job.Result.ToJsonString(), (await Client.RunAsync(studies, Request)).ToJsonString());
        Assert.Equal(("exhaustive", "auto"), ((string)job.Json["request"]!["search"]!, (string)job.Json["request"]!["method"]!));
        var detection = job.Result["detection"]!;
        Assert.InRange((double)detection["rate"]!, 0.3, 0.9);
        Assert.InRange((double)detection["rate"]!, (double)detection["low"]! + 0.05, (double)detection["high"]! - 0.05);
    }

    [Theory]
    [InlineData(
        "forecasts",
        """{ "believed": { "X": true }, "changes": [{ "L1": false }, { "C1": true }], "samples": [5, 0], "detectionProbability": 1, "sample": 3 }""",
        "/believed/X /changes/0/L1 /changes/1 /detectionProbability /sample /samples/1")]
    [InlineData("forecasts", """{ "changes": [], "samples": [], "falseAlarmProbability": 0 }""", "/changes /falseAlarmProbability /samples")]
    [InlineData("forecasts", """{ "changes": [null, 3], "samples": [null, 1.5] }""", "/changes/0 /changes/1 /samples/0 /samples/1")]
    [InlineData("forecasts", """{ "changes": { "C1": false }, "samples": 5 }""", "/changes /samples")]
    [InlineData(
        "studies",
        """{ "changes": { "X": false }, "samples": 0, "runs": 0, "falseAlarmProbability": 2, "operatingPoint": { "injections": { "Y": 1 } } }""",
        "/changes/X /falseAlarmProbability /operatingPoint/injections/Y /runs /samples")]
    [InlineData("studies", "{}", "/changes")]
    public async Task EveryFaultIsNamedAndNothingIsQueued(string kind, string request, string pointers)
    {
        string jobs = $"{await PaperNetworkAsync(Client)}/{kind}";

        var faults = (await Client.PostAsync(jobs, request)).Faults();

        Assert.Equal(pointers.Split(' '), faults.Select(fault => fault.Pointer).Order(StringComparer.Ordinal));
        Assert.Equal(0, await Client.CountAsync(jobs));
    }

    [Fact]
    public async Task TheLimitsAreSettings()
    {
        await using var small = await TestService.StartAsync("--Limits:StudyRuns=10", "--Limits:ForecastChanges=2", "--Limits:ForecastPoints=3");
        string network = await PaperNetworkAsync(small.Client);

        await ExpectRefusalAsync("studies", """{ "changes": { "C3": false }, "runs": 11 }""", "/runs", "limit of 10");
        await ExpectRefusalAsync("forecasts", "{}", "/changes", "limit is 2");
        await ExpectRefusalAsync("forecasts", """{ "changes": [{ "C3": false }], "samples": [1, 2, 3, 4] }""", "/samples", "limit is 3");

        async Task ExpectRefusalAsync(string kind, string request, string location, string words) =>
            (await small.Client.PostAsync($"{network}/{kind}", request)).ExpectFault(HttpStatusCode.UnprocessableEntity, location, words);
    }

    [Fact]
    public async Task ALongStudyReportsProgressHoldsUpNoShortJobAndFreesItsLaneWhenCancelled()
    {
        await using var single = await TestService.StartAsync("--Worker:Concurrency=1", "--Limits:StudyRuns=2000000000");
        var client = single.Client;
        string network = await PaperNetworkAsync(client);

        string study = await client.SubmitAsync($"{network}/studies", """{ "changes": { "C3": false }, "runs": 2000000000 }""");
        await ApiClient.EventuallyAsync(async () => (double)(await client.GetAsync(study)).Json["progress"]! > 0);
        await client.RunAsync($"{network}/forecasts", "{}");

        Assert.Equal("running", (await client.GetAsync(study)).Text("status"));
        Assert.Equal("cancelled", (await client.PostAsync($"{study}/cancel", "")).Text("status"));
        await client.RunAsync($"{network}/studies", """{ "changes": { "C3": false }, "runs": 1 }""");
    }

    private static async Task<string> PaperNetworkAsync(ApiClient client) =>
        await client.CreateNetworkAsync(await File.ReadAllTextAsync(Repository.Example("wang-blum", "network-1.json")));
}
