using GasVerify.Core.Causes;

namespace GasVerify.Core.Verification;

/// <summary>
/// The causes that have begun, and not ended, as a window is narrowed. One that builds slowly seems to begin again in each narrower
/// window, at times under a look-alike's name, and keeps its first onset.
/// </summary>
internal sealed class Beginnings
{
    private readonly Dictionary<Suspect, long?> _onsets = [];

    /// <summary>When the latest cause began, in UTC ticks.</summary>
    public long? Latest => _onsets.Values.Max();

    public bool Has(Suspect suspect) => _onsets.ContainsKey(suspect);

    /// <summary>Whether a cause that was there already has only grown or shrunk.</summary>
    public bool IsOfKnownCause(Change change) => change.Kind == ChangeKind.Alters || (change.MayPrecede && Has(change.Suspect));

    /// <summary>Takes in a change that was found among so many <paramref name="suspects"/>.</summary>
    public void Note(Change change, long time, int suspects)
    {
        if (change.Kind == ChangeKind.Ends)
        {
            _onsets.Remove(change.Suspect);
        }
        else if (change.Kind == ChangeKind.Begins)
        {
            bool isKnown = Has(change.Suspect) || (_onsets.Count > 0 && suspects == 1);
            long? onset = isKnown || change.MayPrecede ? Latest : time;
            Array.ForEach([change.Suspect, .. change.Companions], suspect => _onsets.TryAdd(suspect, onset));
        }
    }
}
