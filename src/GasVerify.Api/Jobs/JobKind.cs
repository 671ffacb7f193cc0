using GasVerify.Api.Http;
using GasVerify.Api.Json;
using GasVerify.Api.Networks;
using GasVerify.Api.Storage;
using GasVerify.Core;
using GasVerify.Core.Networks;

namespace GasVerify.Api.Jobs;

/// <summary>A kind of job as the life cycle sees it, with its request and result as JSON. Derive from the generic class.</summary>
internal abstract class JobKind
{
    /// <summary>The kind's name in URLs and in the database, such as "verifications".</summary>
    public abstract string Collection { get; }

    /// <summary>One job of this kind, in a sentence.</summary>
    public virtual string Noun => Collection[..^1];

    /// <summary>The line for its POST in the API's description.</summary>
    public abstract string Summary { get; }

    public abstract string Description { get; }

    /// <summary>Request bodies, by title, that work on the example network.</summary>
    public abstract IReadOnlyList<(string Title, string Json)> Examples { get; }

    public abstract Type RequestType { get; }

    public abstract Type ResultType { get; }

    public abstract Task<Submission<byte[]>> AcceptAsync(RequestBody body, NetworkRevision revision);

    public abstract Task<JobOutput> RunAsync(byte[] request, JobRun run);
}

/// <summary>
/// What one kind of job adds to the life cycle: its request and result, a check and a computation. Register it as a singleton
/// <see cref="JobKind"/> and it has its routes, storage, queueing, recovery, progress, cancellation and description.
/// </summary>
internal abstract class JobKind<TRequest, TResult> : JobKind
    where TResult : class
{
    public sealed override Type RequestType => typeof(TRequest);

    public sealed override Type ResultType => typeof(TResult);

    public sealed override async Task<Submission<byte[]>> AcceptAsync(RequestBody body, NetworkRevision revision)
    {
        var parsed = body.IsEmpty ? StrictJson.Parse<TRequest>("{}"u8, new Limits()) : body.ReadJson<TRequest>();
        var accepted = await parsed.CheckAsync(async request => await AcceptAsync(request, revision));
        return new Submission<byte[]>(WireJson.Write(accepted.Request), accepted.IsLong, accepted.BatchId, accepted.NewBatch);
    }

    public sealed override async Task<JobOutput> RunAsync(byte[] request, JobRun run)
    {
        var result = await RunAsync(WireJson.Read<TRequest>(request), run);
        return new JobOutput(WireJson.Write(result), Outline(result) is { } outline ? WireJson.Write(outline) : null);
    }

    /// <summary>Checks a request before it is queued, and fills in its defaults. It stores nothing.</summary>
    /// <exception cref="InvalidInputException">With all of the request's faults.</exception>
    protected abstract ValueTask<Submission<TRequest>> AcceptAsync(TRequest request, NetworkRevision revision);

    /// <summary>Computes the result. After a crash it is called again, so it stores nothing except through <paramref name="run"/>.</summary>
    /// <exception cref="InvalidInputException">Its message becomes the job's error.</exception>
    protected abstract ValueTask<TResult> RunAsync(TRequest request, JobRun run);

    /// <summary>The few fields of a result that a list shows in its place.</summary>
    protected virtual object? Outline(TResult result) => null;
}

/// <summary>A request that may be queued.</summary>
/// <param name="Request">With its defaults filled in.</param>
/// <param name="IsLong">Whether it may take many seconds, and so waits in the lane where it holds up no verification.</param>
/// <param name="BatchId">The batch that it reads, which cannot be deleted until it has finished.</param>
/// <param name="NewBatch">A batch to store together with the job.</param>
internal sealed record Submission<TRequest>(TRequest Request, bool IsLong, string? BatchId = null, BatchRow? NewBatch = null);

internal sealed record JobOutput(byte[] Result, byte[]? Outline);

/// <summary>One attempt at a job. It is also where the computation reports its progress, from any thread and as often as it likes.</summary>
internal sealed class JobRun(NetworkRevision revision, CancellationToken cancellation) : IProgress<double>
{
    private double _progress;

    public NetworkRevision Revision { get; } = revision;

    public Network Network => Revision.Network;

    /// <summary>Set when the job is cancelled, deleted or out of time, and when the process stops.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    public double Progress => Volatile.Read(ref _progress);

    /// <summary>A batch to store together with the result.</summary>
    public BatchRow? NewBatch { get; set; }

    public void Report(double value)
    {
        if (value > Progress)
        {
            Volatile.Write(ref _progress, Math.Min(value, 1));
        }
    }
}
