using static System.Net.HttpStatusCode;
using static GasVerify.Api.Tests.JobLifeCycleTests;
using static GasVerify.Api.Tests.ServiceProcess;

namespace GasVerify.Api.Tests;

/// <summary>Real processes that die or are stopped, and start again on the same store.</summary>
public sealed class RestartTests
{
    [Fact]
    public Task On_sqlite_every_accepted_job_ends_after_kill_9() => EveryAcceptedJobEndsAsync(StoreKind.Sqlite, service => service.KillAsync());

    [UnixFact]
    public Task On_sqlite_sigterm_loses_nothing() => SigtermLosesNothingAsync(StoreKind.Sqlite);

    [UnixFact(Needs.Postgres)]
    public Task On_postgres_sigterm_loses_nothing() => SigtermLosesNothingAsync(StoreKind.Postgres);

    [Fact]
    public Task On_sqlite_a_job_that_kills_every_worker_fails() => KillerFailsAsync(StoreKind.Sqlite);

    [FactWith(Needs.Postgres)]
    public Task On_postgres_a_job_that_kills_every_worker_fails() => KillerFailsAsync(StoreKind.Postgres);

    // With one attempt allowed, an orderly stop that counted as a death would fail the job.
    private static Task SigtermLosesNothingAsync(StoreKind kind) => EveryAcceptedJobEndsAsync(kind, async service =>
    {
        await service.TerminateAsync();
        Assert.Equal(0, service.ExitCode);
    }, "--Worker:Attempts=1");

    private static async Task EveryAcceptedJobEndsAsync(StoreKind kind, Func<ServiceProcess, Task> stop, params string[] settings)
    {
        await using var store = new Store(kind);
        await using var first = await StartAsync(Scripted, store, ["--Worker:Concurrency=1", .. settings]);
        string network = await first.Client.CreateNetworkAsync(), gate = store.NewFile();
        string running = await first.Client.SubmitAsync($"{network}/scripts", Until(gate));
        await first.Client.UntilStatusAsync(running, "running");
        string[] queued = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(_ => first.Client.SubmitAsync($"{network}/simulations", """{ "samples": 3 }""")));

        await stop(first);
        await File.WriteAllTextAsync(gate, "");
        await using var second = await TestService.StartAsync(store, ScriptedJob.Register, ["--Worker:LeaseSeconds=1", .. settings]);

        foreach (string job in queued.Append(running))
        {
            Assert.NotNull((await second.Client.GetAsync(job, ApiClient.Wait)).Result);
        }

        Assert.Equal(20, await second.Client.CountAsync($"{network}/batches"));
    }

    private static async Task KillerFailsAsync(StoreKind kind)
    {
        await using var store = new Store(kind);
        await using var api = await TestService.StartAsync(store, ScriptedJob.Register, "--Worker:Concurrency=0");
        string scripts = $"{await api.Client.CreateNetworkAsync()}/scripts";
        string killer = await api.Client.SubmitAsync(scripts, """{ "killsWorker": true }""");

        for (int death = 0; death < 2; death++)
        {
            await using var doomed = await StartAsync(Scripted, store, "--Worker:Attempts=2");
            await doomed.Exited.WaitAsync(TimeSpan.FromMinutes(2));
        }

        await using var survivor = await StartAsync(Scripted, store, "--Worker:Attempts=2");
        var job = (await api.Client.GetAsync(killer, ApiClient.Wait)).Expect(OK);

        Assert.Equal("failed", job.Text("status"));
        Assert.Contains("died each of the 2 times", job.Text("error"));
        Assert.Equal(survivor.Id, (int)(await api.Client.RunAsync(scripts, "{}"))["process"]!);
        await ApiClient.EventuallyAsync(() => Task.FromResult(survivor.Output.Contains(job.Id)));
    }
}
