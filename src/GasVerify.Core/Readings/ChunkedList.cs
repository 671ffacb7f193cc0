namespace GasVerify.Core.Readings;

/// <summary>A list that grows without copying, so that millions of readings take little more memory than their own.</summary>
internal sealed class ChunkedList<T>
{
    private const int MaxChunkLength = 8192;

    private readonly List<T[]> _chunks = [];
    private T[] _last = [];
    private int _used;

    public int Count { get; private set; }

    public void Add(T item)
    {
        if (_used == _last.Length)
        {
            _chunks.Add(_last = new T[Math.Clamp(Count / 4, 16, MaxChunkLength)]);
            _used = 0;
        }

        _last[_used++] = item;
        Count++;
    }

    /// <summary>Moves the items into an array, and leaves the list empty.</summary>
    public T[] Drain()
    {
        var items = new T[Count];
        int position = 0;
        foreach (var chunk in _chunks)
        {
            int length = Math.Min(chunk.Length, Count - position);
            Array.Copy(chunk, 0, items, position, length);
            position += length;
        }

        _chunks.Clear();
        (_last, _used, Count) = ([], 0, 0);
        return items;
    }
}
