using System.Collections.Concurrent;

namespace GasVerify.Core.Numerics;

/// <summary>Lends objects with large buffers to one thread at a time.</summary>
internal sealed class Pool<T>(Func<T> create)
{
    private readonly ConcurrentStack<T> _idle = [];

    public Lease Borrow() => new(this, _idle.TryPop(out var item) ? item : create());

    public readonly struct Lease(Pool<T> pool, T item) : IDisposable
    {
        public T Item => item;

        public void Dispose() => pool._idle.Push(item);
    }
}
