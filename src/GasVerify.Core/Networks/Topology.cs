namespace GasVerify.Core.Networks;

/// <summary>Which links are in service, by link index. Immutable, and equal by value.</summary>
internal sealed class Topology : IEquatable<Topology>
{
    private readonly bool[] _inService;

    public Topology(IEnumerable<bool> inService) => _inService = [.. inService];

    public int Count => _inService.Length;

    public bool this[int link] => _inService[link];

    /// <summary>This topology with the given links in their opposite states.</summary>
    public Topology Toggle(params ReadOnlySpan<int> links)
    {
        var toggled = new Topology(_inService);
        foreach (int link in links)
        {
            toggled._inService[link] = !_inService[link];
        }

        return toggled;
    }

    /// <summary>The links whose state is not the one in <paramref name="other"/>, ascending.</summary>
    public int[] Differences(Topology other) => [.. Enumerable.Range(0, Count).Where(link => this[link] != other[link])];

    public bool Equals(Topology? other) => other is not null && _inService.AsSpan().SequenceEqual(other._inService);

    public override bool Equals(object? obj) => Equals(obj as Topology);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(_inService.AsSpan()));
        return hash.ToHashCode();
    }
}
