using System.Text.Json;
using GasVerify.Api.OpenApi;
using GasVerify.Api.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests;

public sealed class JobLifeCycleOnSqlite(OnSqlite service) : JobLifeCycleTests(service), IClassFixture<OnSqlite>;

public sealed class JobLifeCycleOnPostgres(OnPostgres service) : JobLifeCycleTests(service), IClassFixture<OnPostgres>;

public abstract class JobLifeCycleTests(SharedService service)
{
    private ApiClient Client => service.Client;

    public static string Until(string file, bool isLong = false) => JsonSerializer.Serialize(new { until = file, isLong });

    [StoreFact]
    public async Task A_job_is_accepted_shows_progress_and_wakes_whoever_waits()
    {
        string network = await Client.CreateNetworkAsync(), gate = service.Store.NewFile();

        var accepted = (await Client.PostAsync($"{network}/scripts", Until(gate))).Expect(Accepted);
        Assert.Equal($"/api/v1/scripts/{accepted.Id}", accepted.Location);
        Assert.Contains("\"finishedAt\":null", accepted.Body);
        Assert.Contains("\"result\":null", accepted.Body);
        Assert.False((bool)accepted.Json["request"]!["throws"]!);
        await ApiClient.EventuallyAsync(async () => (await Client.GetAsync(accepted.Location)).Text("progress") == "0.5");
        Assert.Equal("running", (await Client.GetAsync(accepted.Location, ("Prefer", "respond-async, wait=0.1"))).Expect(OK).Text("status"));

        var waiting = Client.GetAsync(accepted.Location, ApiClient.Wait);
        await File.WriteAllTextAsync(gate, "");
        var job = await waiting;

        Assert.Equal(Environment.ProcessId, (int)job.Result["process"]!);
        Assert.Equal("1", job.Text("progress"));
        Assert.Equal(accepted.Text("createdAt"), job.Text("createdAt"));
        Assert.InRange((DateTime)job.Json["startedAt"]!, (DateTime)job.Json["createdAt"]!, (DateTime)job.Json["finishedAt"]!);
    }

    [StoreFact]
    public async Task A_wait_gives_200_if_the_job_ends_in_time_and_202_if_not()
    {
        string network = await Client.CreateNetworkAsync();

        (await Client.PostAsync($"{network}/scripts", (HttpContent?)null, ApiClient.Wait)).Expect(OK);
        var late = (await Client.PostAsync($"{network}/scripts", Until(service.Store.NewFile()), ("Prefer", "wait=0.2"))).Expect(Accepted);

        (await Client.PostAsync($"{late.Location}/cancel", (HttpContent?)null)).Expect(OK);
    }

    [StoreFact]
    public async Task Cancelling_stops_the_computation_can_be_repeated_and_cannot_undo_a_result()
    {
        string network = await Client.CreateNetworkAsync(), gate = service.Store.NewFile();
        string job = await Client.SubmitAsync($"{network}/scripts", Until(gate));
        await ApiClient.EventuallyAsync(async () => (await Client.GetAsync(job)).Text("progress") == "0.5");

        var cancelled = (await Client.PostAsync($"{job}/cancel", (HttpContent?)null)).Expect(OK);

        Assert.Equal("cancelled", cancelled.Text("status"));
        await ApiClient.EventuallyAsync(() => Task.FromResult(ScriptedJob.Interrupted.Contains(gate)));
        Assert.Equal(cancelled.Body, (await Client.PostAsync($"{job}/cancel", (HttpContent?)null)).Expect(OK).Body);
        var done = await Client.PostAsync($"{network}/scripts", "{}", ApiClient.Wait);
        (await Client.PostAsync($"{done.Location}/cancel", (HttpContent?)null)).ExpectFault(Conflict, "", "already succeeded");
        (await Client.GetAsync($"simulations/{done.Id}")).Faults(NotFound);
    }

    [StoreFact]
    public async Task An_exception_fails_the_job_without_showing_the_cause()
    {
        var job = (await Client.PostAsync($"{await Client.CreateNetworkAsync()}/scripts", """{ "throws": true }""", ApiClient.Wait)).Expect(OK);

        Assert.Equal("failed", job.Text("status"));
        Assert.Contains(job.Id, job.Text("error"));
        Assert.DoesNotContain("secret", job.Body);
    }

    [StoreFact]
    public async Task Deleting_a_network_stops_its_jobs_and_tells_whoever_waits()
    {
        string network = await Client.CreateNetworkAsync(), gate = service.Store.NewFile();
        string job = await Client.SubmitAsync($"{network}/scripts", Until(gate));
        await ApiClient.EventuallyAsync(async () => (await Client.GetAsync(job)).Text("progress") == "0.5");
        var waiting = Client.GetAsync(job, ApiClient.Wait);

        (await Client.DeleteAsync(network)).Expect(NoContent);

        (await waiting).Faults(NotFound);
        await ApiClient.EventuallyAsync(() => Task.FromResult(ScriptedJob.Interrupted.Contains(gate)));
    }

    [StoreFact]
    public async Task Lists_page_newest_first_and_new_jobs_do_not_shift_the_pages()
    {
        string network = await Client.CreateNetworkAsync();
        List<string> made = [], listed = [];
        for (int count = 0; count < 5; count++)
        {
            made.Insert(0, (await Client.PostAsync($"{network}/scripts", "{}", ApiClient.Wait)).Id);
        }

        for (string? next = $"{network}/scripts?limit=2&status=succeeded"; next is not null;)
        {
            var page = await Client.GetAsync(next);
            Assert.InRange(page.Items.Count, 1, 2);
            listed.AddRange(page.Items.Select(job => (string)job!["id"]!));
            next = page.Text("next");
            await Client.RunAsync($"{network}/scripts", "{}");
        }

        Assert.Equal(made, listed);
        Assert.Equal(0, await Client.CountAsync($"{network}/scripts?status=failed"));
        Assert.Contains(made[0], (await Client.GetAsync("scripts")).Body);
    }

    [StoreFact]
    public async Task With_one_worker_a_long_job_holds_up_no_short_one_and_a_full_lane_refuses_only_its_own()
    {
        await using var own = await TestService.StartAsync(service.Kind, ScriptedJob.Register, "--Worker:Concurrency=1", "--Limits:QueueDepth=1");
        string network = await own.Client.CreateNetworkAsync(), gate = service.Store.NewFile(), scripts = $"{network}/scripts";
        await own.Client.UntilStatusAsync(await own.Client.SubmitAsync(scripts, Until(gate, isLong: true)), "running");
        string second = await own.Client.SubmitAsync(scripts, Until(gate, isLong: true));

        var refused = await own.Client.PostAsync(scripts, Until(gate, isLong: true));
        refused.ExpectFault(TooManyRequests, "", "limit is 1");
        Assert.NotNull(refused.Headers.RetryAfter);
        await own.Client.RunAsync(scripts, "{}");
        Assert.Equal("queued", (await own.Client.GetAsync(second)).Text("status"));

        // The waiting job keeps the revision that it was given.
        (await own.Client.PatchAsync($"{network}/topology", Examples.Topology)).Expect(OK);
        await File.WriteAllTextAsync(gate, "");
        Assert.Equal(1, (int)(await own.Client.GetAsync(second, ApiClient.Wait)).Result["revision"]!);
        Assert.Equal(3, await own.Client.CountAsync(scripts));
    }

    [StoreFact]
    public async Task A_job_past_the_time_limit_fails_and_is_stopped()
    {
        await using var own = await TestService.StartAsync(service.Kind, ScriptedJob.Register, "--Limits:JobSeconds=0.1");
        string gate = service.Store.NewFile();

        var job = await own.Client.PostAsync($"{await own.Client.CreateNetworkAsync()}/scripts", Until(gate), ApiClient.Wait);

        Assert.Equal("failed", job.Text("status"));
        Assert.Contains("time limit of 0.1 s", job.Text("error"));
        await ApiClient.EventuallyAsync(() => Task.FromResult(ScriptedJob.Interrupted.Contains(gate)));
    }

    [StoreFact]
    public async Task An_api_only_service_leaves_jobs_to_a_worker_and_can_cancel_them_there()
    {
        await using var store = new Store(service.Kind);
        await using var api = await TestService.StartAsync(store, ScriptedJob.Register, "--Worker:Concurrency=0");
        string scripts = $"{await api.Client.CreateNetworkAsync()}/scripts", gate = store.NewFile();
        var quick = (await api.Client.PostAsync(scripts, "{}", ("Prefer", "wait=0.3"))).Expect(Accepted);
        string endless = await api.Client.SubmitAsync(scripts, Until(gate));
        Assert.Equal("queued", quick.Text("status"));
        (await api.Client.GetAsync("/health/ready")).Expect(OK);

        await using var worker = await TestService.StartAsync(store, ScriptedJob.Register);

        Assert.NotNull((await api.Client.GetAsync(quick.Location, ApiClient.Wait)).Result);
        await ApiClient.EventuallyAsync(async () => (await api.Client.GetAsync(endless)).Text("progress") == "0.5");
        (await api.Client.PostAsync($"{endless}/cancel", (HttpContent?)null)).Expect(OK);
        await ApiClient.EventuallyAsync(() => Task.FromResult(ScriptedJob.Interrupted.Contains(gate)));
    }

    [StoreFact]
    public async Task Retention_deletes_ended_jobs_and_unused_batches_and_keeps_the_rest()
    {
        string network = await Client.CreateNetworkAsync();
        string batch = (await Client.PostAsync($"{network}/batches", Examples.Readings)).Location;
        string ended = (await Client.PostAsync($"{network}/scripts", "{}", ApiClient.Wait)).Location;
        string running = await Client.SubmitAsync($"{network}/scripts", Until(service.Store.NewFile()));
        var cutoff = DateTime.UtcNow;
        string recent = (await Client.PostAsync($"{network}/scripts", """{ "isLong": true }""", ApiClient.Wait)).Location;

        await service.Services.GetServices<IHostedService>().OfType<Retention>().Single().DeleteOlderThanAsync(cutoff, CancellationToken.None);

        (await Client.GetAsync(ended)).Faults(NotFound);
        (await Client.GetAsync(batch)).Faults(NotFound);
        (await Client.GetAsync(recent)).Expect(OK);
        (await Client.GetAsync(network)).Expect(OK);
        (await Client.PostAsync($"{running}/cancel", (HttpContent?)null)).Expect(OK);
    }
}
