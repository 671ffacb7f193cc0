namespace GasVerify.Core.Forecasting;

/// <summary>
/// Runs independent items on threads of their own. Work that lasts minutes must keep off the thread pool, where it would make
/// every request of the host wait for a new thread.
/// </summary>
internal sealed class Workers(int threads, IProgress<double>? progress, CancellationToken cancellation)
{
    /// <summary>Returns once all threads have stopped. The first item that throws stops the others, and its exception is passed on.</summary>
    public void Run(int count, Action<int> item)
    {
        long next = -1;
        int finished = 0;
        var reporting = new Lock();
        var tasks = Enumerable.Range(0, Math.Min(threads, count))
            .Select(_ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        Task.WhenAll(tasks).GetAwaiter().GetResult();

        void Work()
        {
            try
            {
                for (long index; (index = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    item((int)index);
                    lock (reporting)
                    {
                        progress?.Report((double)++finished / count);
                    }
                }
            }
            finally
            {
                Interlocked.Exchange(ref next, count);
            }
        }
    }
}
