using System.Globalization;
using GasVerify.Api.OpenApi;

namespace GasVerify.Api.Tests;

public sealed class MetricsTests
{
    // In a process of its own, because an exporter hears the meters of every service in its process.
    [Fact]
    public async Task Metrics_show_the_queue_the_job_times_and_the_verdicts()
    {
        await using var store = new Store();
        await using var service = await ServiceProcess.StartAsync(ServiceProcess.Scripted, store, "--Worker:Concurrency=1");
        var client = service.Client;
        string network = await client.CreateNetworkAsync();
        string gate = store.NewFile();
        await client.UntilStatusAsync(await client.SubmitAsync($"{network}/scripts", new JsonObject { ["until"] = gate }.ToJsonString()), "running");
        await client.SubmitAsync($"{network}/verifications", $$"""{ "readings": {{Examples.Readings}} }""");
        await client.SubmitAsync($"{network}/verifications", $$"""{ "readings": {{Examples.Readings}} }""");
        await client.SubmitAsync($"{network}/verifications", $$"""{ "readings": {{Examples.Readings}}, "believed": {{Examples.Topology}} }""");

        Assert.Equal(3, await SampleAsync(client, "gasverify_queue_depth{", "lane=\"short\""));
        Assert.Equal(0, await SampleAsync(client, "gasverify_queue_depth{", "lane=\"long\""));
        Assert.Equal(1, await SampleAsync(client, "gasverify_jobs_running{", "lane=\"short\""));
        Assert.Equal(0, await SampleAsync(client, "gasverify_verdicts_total{", "verdict=\"mismatch\""));

        await File.WriteAllTextAsync(gate, "");
        await ApiClient.EventuallyAsync(async () =>
            await SampleAsync(client, "gasverify_job_duration_seconds_count{", "kind=\"verifications\",status=\"succeeded\"") == 3);

        Assert.Equal(0, await SampleAsync(client, "gasverify_queue_depth{", "lane=\"short\""));
        Assert.Equal(2, await SampleAsync(client, "gasverify_verdicts_total{", "verdict=\"mismatch\""));
        Assert.Equal(1, await SampleAsync(client, "gasverify_verdicts_total{", "verdict=\"confirmed\""));
        Assert.True(await SampleAsync(client, "gasverify_job_duration_seconds_sum{", "kind=\"scripts\"") > 0);
    }

    private static async Task<double?> SampleAsync(ApiClient client, string name, string labels) =>
        (await client.GetAsync("/metrics")).Expect(HttpStatusCode.OK).Body.Split('\n')
            .Where(line => line.StartsWith(name, StringComparison.Ordinal) && line.Contains(labels))
            .Select(line => (double?)double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture))
            .SingleOrDefault();
}
