using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using GasVerify.Api.Tests;
using GasVerify.Testing;

namespace GasVerify.Load;

/// <summary>
/// Clients that each submit a verification, wait for its verdict and submit the next, against a service that the run starts on loopback.
/// The readings are simulated on the paper's network 1 with C3 out of service, and every other belief is wrong about that.
/// </summary>
internal sealed class LoadRun(ApiClient client, string network, string batch)
{
    private const int MostIdleJobs = 200;

    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(15);

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public static async Task<LoadFigures> MeasureAsync(StoreKind kind, int jobs, int clients)
    {
        await using var postgres = kind == StoreKind.Postgres ? await PrivatePostgres.CreateAsync() : null;
        await using var scratch = new Store();
        string key = RandomNumberGenerator.GetHexString(48);

        // The last two undo what suits tests, so that the service runs with its defaults.
        await using var service = await ServiceProcess.StartAsync(
            ServiceProcess.Product,
            scratch,
            $"--Auth:ApiKeys:0:Key={key}",
            "--Auth:ApiKeys:0:Role=operator",
            $"--ConnectionStrings:Postgres={postgres?.Connection}",
            "--Worker:LeaseSeconds=5");
        service.Client.Http.DefaultRequestHeaders.Add("X-Api-Key", key);
        var run = await PrepareAsync(service.Client);

        var loaded = await run.DriveAsync(jobs, clients, TimeSpan.Zero);
        var duration = run._clock.Elapsed;
        int idleJobs = Math.Min(jobs, MostIdleJobs);
        var idle = await run.DriveAsync(idleJobs, 1, IdlePause);
        var stored = await run.ListSucceededAsync();
        int kept = loaded.Concat(idle).Select(outcome => outcome.JobId).Distinct().Count(id => id is not null && stored.Contains(id));
        return new LoadFigures(kind, loaded, duration, idle, jobs + idleJobs - kept);
    }

    private static async Task<LoadRun> PrepareAsync(ApiClient client)
    {
        string network = await client.CreateNetworkAsync(await File.ReadAllTextAsync(Repository.Example("wang-blum", "network-1.json")));
        var simulation = await client.RunAsync($"{network}/simulations", """{ "topology": { "C3": false }, "samples": 100, "seed": 1 }""");
        return new LoadRun(client, network, (string)simulation["batchId"]!);
    }

    private async Task<Outcome[]> DriveAsync(int jobs, int clients, TimeSpan pause)
    {
        ConcurrentBag<Outcome> outcomes = [];
        await Parallel.ForAsync(0, jobs, new ParallelOptions { MaxDegreeOfParallelism = clients }, async (number, cancellation) =>
        {
            if (_clock.Elapsed < TimeLimit)
            {
                await Task.Delay(pause, cancellation);
                outcomes.Add(await VerifyAsync(beliefIsRight: number % 2 == 0));
            }
        });
        return [.. outcomes];
    }

    private async Task<Outcome> VerifyAsync(bool beliefIsRight)
    {
        string request = $$"""{ "batchId": "{{batch}}", "believed": { "C3": {{(beliefIsRight ? "false" : "true")}} } }""";
        var start = _clock.Elapsed;
        try
        {
            var reply = await client.PostAsync($"{network}/verifications", request, ApiClient.Wait);
            var latency = _clock.Elapsed - start;
            var job = (int)reply.Status < 300 ? reply.Json : null;
            bool right = (string?)job?["result"]?["verdict"] == (beliefIsRight ? "confirmed" : "mismatch");
            return new Outcome((int)reply.Status, (string?)job?["id"], right, latency);
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException)
        {
            return new Outcome(0, null, false, _clock.Elapsed - start);
        }
    }

    private async Task<HashSet<string>> ListSucceededAsync()
    {
        HashSet<string> ids = [];
        for (string? next = $"{network}/verifications?status=succeeded&limit=1000"; next is not null;)
        {
            var page = await client.GetAsync(next);
            ids.UnionWith(page.Items.Select(job => (string)job!["id"]!));
            next = page.Text("next");
        }

        return ids;
    }
}
