namespace GasVerify.Core.Verification;

/// <summary>A set of links that differ from the belief and of sensors to set aside, by index. Equal by value.</summary>
internal sealed class Explanation(int[] links, int[] sensors) : IEquatable<Explanation>
{
    /// <summary>The belief itself.</summary>
    public static Explanation None { get; } = new([], []);

    /// <summary>Ascending.</summary>
    public int[] Links => links;

    /// <summary>Ascending.</summary>
    public int[] Sensors => sensors;

    public int Items => links.Length + sensors.Length;

    public Explanation ToggleLink(int link) => new(Toggle(links, link), sensors);

    public Explanation ToggleSensor(int sensor) => new(links, Toggle(sensors, sensor));

    public Explanation Except(Explanation other) => new([.. links.Except(other.Links)], [.. sensors.Except(other.Sensors)]);

    /// <summary>The explanations with one item fewer.</summary>
    public IEnumerable<Explanation> Reductions() => links.Select(ToggleLink).Concat(sensors.Select(ToggleSensor));

    public bool Equals(Explanation? other) =>
        other is not null && links.AsSpan().SequenceEqual(other.Links) && sensors.AsSpan().SequenceEqual(other.Sensors);

    public override bool Equals(object? obj) => Equals(obj as Explanation);

    public override int GetHashCode() => sensors.Aggregate(links.Aggregate(0, HashCode.Combine) + 1, HashCode.Combine);

    private static int[] Toggle(int[] items, int item)
    {
        int index = Array.BinarySearch(items, item);
        return index >= 0 ? [.. items.AsSpan(0, index), .. items.AsSpan(index + 1)] : [.. items.AsSpan(0, ~index), item, .. items.AsSpan(~index)];
    }
}
