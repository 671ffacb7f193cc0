namespace GasVerify.Core.Networks;

/// <summary>What ties a link's two pressures while it is in service.</summary>
internal enum LawKind : byte
{
    /// <summary>A pipe or resistor: the coefficient is positive.</summary>
    Resistive,

    /// <summary>A valve, short pipe or station with a ratio: the coefficient is 0.</summary>
    Lossless,

    /// <summary>A station without a ratio: nothing does.</summary>
    Free,
}

/// <summary>The law α p_from² − p_to² = c·exp(κ)·φ|φ| in the network's units, where κ has standard deviation <see cref="Tolerance"/>.</summary>
internal readonly record struct LinkLaw(LawKind Kind, double Alpha, double Coefficient, double Tolerance);
