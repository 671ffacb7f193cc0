namespace GasVerify.Core.Readings;

/// <summary>All that a fit needs from a batch, by the network's sensor index and in the network's units.</summary>
/// <param name="Means">Each sensor's mean; 0 where it has none.</param>
/// <param name="Variances">The variance of each mean, sigma²/n + bias²; infinite for a sensor that is disabled or has no readings.</param>
public sealed record Observations(double[] Means, double[] Variances)
{
    /// <summary>Sentences about the readings, which the verdict passes on.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why the steady model does not apply to these readings, or null if it does.</summary>
    public string? UnsteadyReason { get; init; }
}
