using System.Threading.RateLimiting;

namespace GasVerify.Api;

/// <summary>
/// Keeps several uploads or batches at once from exhausting a small heap: terse text takes some twenty times its size while it is read.
/// Large ones go one at a time. The others share a budget of their own, so that they need not wait for a large one.
/// </summary>
internal sealed class LargeWork : IDisposable
{
    private const int UnitBytes = 64 << 10;
    private const int LargeUnits = (8 << 20) / UnitBytes;
    private const int HeapPerBudget = 128;

    private readonly ConcurrencyLimiter _large = Budget(1);
    private readonly ConcurrencyLimiter _others =
        Budget((int)Math.Max(LargeUnits, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / HeapPerBudget / UnitBytes));

    /// <summary>Waits until there is room for <paramref name="bytes"/>. Disposing the result, if any, gives it back.</summary>
    public async Task<IDisposable?> EnterAsync(long bytes, CancellationToken cancellation) => (bytes / UnitBytes) switch
    {
        0 => null,
        < LargeUnits and var units => await _others.AcquireAsync((int)units, cancellation),
        _ => await _large.AcquireAsync(1, cancellation),
    };

    public void Dispose()
    {
        _large.Dispose();
        _others.Dispose();
    }

    private static ConcurrencyLimiter Budget(int units) => new(new ConcurrencyLimiterOptions { PermitLimit = units, QueueLimit = int.MaxValue });
}
