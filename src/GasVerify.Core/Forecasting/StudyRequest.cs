using GasVerify.Core.Networks;
using GasVerify.Core.Verification;

namespace GasVerify.Core.Forecasting;

/// <summary>Which change to simulate and how often, with the options of the verifications that judge it.</summary>
public sealed record StudyRequest : VerificationOptions
{
    /// <summary>The actual state of the links that differ from the belief in the changed batches.</summary>
    public required IReadOnlyDictionary<string, bool> Changes { get; init; }

    /// <summary>Readings per sensor in each batch.</summary>
    public int Samples { get; init; } = 100;

    /// <summary>Each run verifies one changed and one unchanged batch.</summary>
    public int Runs { get; init; } = 1000;

    /// <summary>One seed always gives the same result.</summary>
    public long Seed { get; init; }

    /// <summary>Replaces the network's operating point as a whole.</summary>
    public OperatingPoint? OperatingPoint { get; init; }
}

/// <summary>The sizes past which a study is refused.</summary>
/// <param name="Verification">Those of its verifications.</param>
/// <param name="Runs">The most runs.</param>
public sealed record StudyLimits(VerificationLimits Verification, int Runs = 1_000_000);
