using GasVerify.Core.Causes;

namespace GasVerify.Core.Verification;

/// <summary>
/// The causes that have begun as a window is narrowed. One that builds slowly seems to begin again in each narrower window, at times
/// under a look-alike's name, and keeps its first onset.
/// </summary>
internal sealed class Beginnings
{
    private readonly HashSet<Suspect> _begun = [];

    /// <summary>When the latest cause began, in UTC ticks.</summary>
    public long? Latest { get; private set; }

    public bool Has(Suspect suspect) => _begun.Contains(suspect);

    /// <summary>Whether a cause that was there already has only grown or shrunk.</summary>
    public bool IsOfKnownCause(Change change) => change.Kind == ChangeKind.Alters || (change.MayPrecede && Has(change.Suspect));

    /// <summary>Takes in a change that was found among so many <paramref name="suspects"/>.</summary>
    public void Note(Change change, long time, int suspects)
    {
        if (change.Kind == ChangeKind.Begins && _begun.Add(change.Suspect) && (_begun.Count == 1 || suspects > 1) && !change.MayPrecede)
        {
            Latest = time;
        }
        else if (change.Kind == ChangeKind.Ends && _begun.Remove(change.Suspect))
        {
            Latest = null;
        }
    }
}
