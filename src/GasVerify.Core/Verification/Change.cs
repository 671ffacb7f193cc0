using GasVerify.Core.Causes;
using GasVerify.Core.Motion;

namespace GasVerify.Core.Verification;

/// <summary>What a suspect did within a window.</summary>
internal enum ChangeKind
{
    Begins,
    Ends,

    /// <summary>It is present throughout, but more than doubles or halves.</summary>
    Alters,
}

/// <summary>A step in the size of a suspect.</summary>
/// <param name="Suspect">What changes, in its loosened form.</param>
/// <param name="Kind">What it does.</param>
/// <param name="Scan">The index of the first scan after it.</param>
/// <param name="Significance">The chi-square of the difference that it makes.</param>
/// <param name="IsClean">Whether the suspect does not show at all on one side.</param>
internal sealed record Change(Suspect Suspect, ChangeKind Kind, int Scan, double Significance, bool IsClean)
{
    /// <inheritdoc cref="Step.MayPrecede"/>
    public bool MayPrecede { get; init; }

    /// <summary>The other suspects that begin at about the same time. Some may be only the surge of the true one.</summary>
    public Suspect[] Companions { get; init; } = [];
}
