namespace GasVerify.Api.Networks;

/// <summary>
/// The most recently used revisions, up to a total size. Building a network is costly, and the solver keeps its ordering on the instance.
/// The newest entry always stays, however large.
/// </summary>
internal sealed class RevisionCache(int mostElements)
{
    private const int OverheadInElements = 100;

    private readonly Lock _gate = new();
    private readonly OrderedDictionary<(string, int), NetworkRevision> _oldestFirst = [];
    private long _elements;

    public NetworkRevision? Find(string networkId, int number)
    {
        lock (_gate)
        {
            if (_oldestFirst.Remove((networkId, number), out var revision))
            {
                _oldestFirst.Add((networkId, number), revision);
            }

            return revision;
        }
    }

    /// <summary>The cached instance, which is an earlier one if two callers built the revision at once.</summary>
    public NetworkRevision Add(NetworkRevision revision)
    {
        lock (_gate)
        {
            var key = (revision.NetworkId, revision.Number);
            if (!_oldestFirst.TryAdd(key, revision))
            {
                return _oldestFirst[key];
            }

            for (_elements += SizeOf(revision); _elements > mostElements && _oldestFirst.Count > 1; _oldestFirst.RemoveAt(0))
            {
                _elements -= SizeOf(_oldestFirst.GetAt(0).Value);
            }

            return revision;
        }
    }

    private static int SizeOf(NetworkRevision revision) =>
        OverheadInElements + revision.Network.Nodes.Count + revision.Network.Links.Count + revision.Network.Sensors.Count;
}
