namespace GasVerify.Api.Jobs;

/// <summary>Tells whoever in this process watches a job that it has ended, sooner than polling the database would.</summary>
internal sealed class JobSignals
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, List<Watch>> _watches = [];

    /// <summary>Start watching before reading the job's row, or its end may fall in between.</summary>
    public Watch WatchFor(string id)
    {
        var watch = new Watch(this, id);
        lock (_gate)
        {
            _watches.TryAdd(id, []);
            _watches[id].Add(watch);
        }

        return watch;
    }

    public void Ended(string id)
    {
        lock (_gate)
        {
            _watches.GetValueOrDefault(id)?.ForEach(watch => watch.Signal());
        }
    }

    internal sealed class Watch(JobSignals signals, string id) : IDisposable
    {
        private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Ended => _ended.Task;

        public void Signal() => _ended.TrySetResult();

        public void Dispose()
        {
            lock (signals._gate)
            {
                if (signals._watches.TryGetValue(id, out var watches) && watches.Remove(this) && watches.Count == 0)
                {
                    signals._watches.Remove(id);
                }
            }
        }
    }
}
