using System.Collections.Concurrent;
using System.Diagnostics;
using GasVerify.Api.Jobs;
using GasVerify.Api.Networks;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace GasVerify.Api.Tests;

internal sealed record Script
{
    /// <summary>The job reports half of its progress and runs until this file exists.</summary>
    public string? Until { get; init; }

    public bool IsLong { get; init; }

    public bool Throws { get; init; }

    public bool KillsWorker { get; init; }
}

internal sealed record ScriptResult(int Process, int Revision);

/// <summary>A kind of job that does what its request says, so that tests of the life cycle depend on no timing.</summary>
internal sealed class ScriptedJob : JobKind<Script, ScriptResult>
{
    /// <summary>The <see cref="Script.Until"/> of each computation in this process that saw its cancellation.</summary>
    public static ConcurrentBag<string> Interrupted { get; } = [];

    public override string Collection => "scripts";

    public override string Summary => "Run a script";

    public override string Description => "For tests.";

    public override IReadOnlyList<(string Title, string Json)> Examples => [];

    public static Task<int> Main(string[] args) => Service.RunAsync(args, Register);

    public static void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton<JobKind, ScriptedJob>();

    protected override ValueTask<Submission<Script>> AcceptAsync(Script request, NetworkRevision revision) =>
        new(new Submission<Script>(request, request.IsLong));

    protected override async ValueTask<ScriptResult> RunAsync(Script request, JobRun run)
    {
        run.Report(0.5);
        using var noting = run.Cancellation.Register(() => Interrupted.Add(request.Until ?? ""));
        while (request.Until is not null && !File.Exists(request.Until))
        {
            await Task.Delay(20, CancellationToken.None);
            run.Cancellation.ThrowIfCancellationRequested();
        }

        if (request.KillsWorker)
        {
            Process.GetCurrentProcess().Kill();
        }

        return request.Throws
            ? throw new InvalidOperationException("A secret cause.")
            : new ScriptResult(Environment.ProcessId, run.Revision.Number);
    }
}
