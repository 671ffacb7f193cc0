namespace GasVerify.Api;

/// <summary>Lets one large upload or batch into memory at a time, so that several at once cannot exhaust a small heap.</summary>
internal sealed class LargeWork : IDisposable
{
    private const long LargeBytes = 16 << 20;

    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Waits for a turn if <paramref name="bytes"/> is large. Disposing the result ends the turn.</summary>
    public async Task<IDisposable> EnterAsync(long bytes, CancellationToken cancellation)
    {
        if (bytes < LargeBytes)
        {
            return new Turn(null);
        }

        await _turn.WaitAsync(cancellation);
        return new Turn(_turn);
    }

    public void Dispose() => _turn.Dispose();

    private sealed class Turn(SemaphoreSlim? held) : IDisposable
    {
        private SemaphoreSlim? _held = held;

        public void Dispose() => Interlocked.Exchange(ref _held, null)?.Release();
    }
}
