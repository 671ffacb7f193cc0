namespace GasVerify.Core.Networks;

/// <summary>The size of the largest network that is accepted.</summary>
public sealed record NetworkLimits
{
    /// <summary>For a network that was accepted earlier, perhaps under other limits.</summary>
    public static NetworkLimits None { get; } = new() { MaxNodes = int.MaxValue, MaxLinks = int.MaxValue, MaxSensors = int.MaxValue };

    public int MaxNodes { get; init; } = 100_000;

    public int MaxLinks { get; init; } = 100_000;

    public int MaxSensors { get; init; } = 100_000;

    internal void Enforce(NetworkDefinition definition)
    {
        (string Part, int? Count, int Limit)[] sizes =
        [
            ("nodes", definition.Nodes?.Count, MaxNodes),
            ("links", definition.Links?.Count, MaxLinks),
            ("sensors", definition.Sensors?.Count, MaxSensors),
        ];
        InputError[] errors = [.. sizes.Where(size => size.Count > size.Limit).Select(size =>
            new InputError($"/{size.Part}", $"The network has {size.Count} {size.Part}; the limit is {size.Limit}."))];
        if (errors.Length > 0)
        {
            throw new InvalidInputException(errors, InputFault.TooLarge);
        }
    }
}
