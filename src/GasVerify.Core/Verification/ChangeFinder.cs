using GasVerify.Core.Causes;
using GasVerify.Core.Estimation;
using GasVerify.Core.Motion;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Core.Readings.Series;

namespace GasVerify.Core.Verification;

/// <summary>
/// Finds a change inside a window. Short windows slide along it and are fitted with the suspects loosened, which is true on both sides
/// of a change. A step in a suspect's size gives the time, and the fits before and after it say whether the step is real.
/// </summary>
internal sealed class ChangeFinder
{
    private const int SlidingScans = 6;
    private const int MostPositions = 60;

    // The shortest window that tells much of the slopes.
    private const int Glimpse = 3;

    // Fewer scans leave nothing to judge by after a change. Up to twice the sliding length, there are too few windows for a course.
    private const int LeastScans = 4;
    private const int FewScans = 2 * SlidingScans;

    // A longer course is followed in blocks of scans, and again around its step until a block is no longer than this.
    private const long FineTicks = 90 * TimeSpan.TicksPerSecond;

    // A size counts as present, or two as different, from 3.5 standard deviations.
    private const double Significant = 3.5 * 3.5;

    // A step that gains this much in its course needs only one standard deviation between the fits on its two sides.
    private const double PlainCourse = 4 * 4;

    // Once a change is certain, two standard deviations tell whether one scan already shows it.
    private const double Likely = 2 * 2;

    // What a loosened suspect can show on the healthy side of a large change, as a share of it.
    private const double Spill = 0.1;

    private readonly Question _question;
    private readonly Question _loosened;
    private readonly ReadingWindow _window;
    private readonly Suspect[] _suspects;
    private readonly Dictionary<(int First, int Last), Estimate[]?> _sizes = [];

    public ChangeFinder(Question question, ReadingWindow window, IEnumerable<Suspect> suspects)
    {
        (_question, _window) = (question.Allowing(swing: null), window);
        _suspects = [.. suspects.Select(suspect => suspect.Loosened(question.Network)).Distinct()];
        _loosened = _question.Granting(new Explanation(_suspects));
    }

    private int Scans => _window.Scans.Length;

    /// <summary>The most significant change of any suspect; null if there is none.</summary>
    public Change? Find()
    {
        Change[] changes = Scans < LeastScans
            ? []
            : [.. Enumerable.Range(0, _suspects.Length).Where(suspect => !Persists(suspect)).Select(ChangeOf).OfType<Change>()];
        return Clearest(changes) is not { } clearest ? null : clearest with
        {
            Companions = [.. changes.Where(other => other != clearest && other.Kind == ChangeKind.Begins && Math.Abs(other.Scan - clearest.Scan) < Glimpse)
                .Select(other => other.Suspect)],
        };
    }

    /// <summary>
    /// Whether a lack of change means little. Suspects that can stand in for each other blur each other's sizes, and one that is not the
    /// cause may fit the readings with no size at all.
    /// </summary>
    public bool IsBlurred() => Scans >= LeastScans && !Enumerable.Range(0, _suspects.Length).All(Persists)
        && (_suspects.Length > 1 || !(SizesIn([(0, Scans - 1)])[0]?[0].Significance > Significant));

    private static Change? Clearest(IEnumerable<Change?> changes) =>
        changes.OfType<Change>().OrderBy(change => change.Kind == ChangeKind.Alters).ThenBy(change => !change.IsClean)
            .ThenByDescending(change => change.Significance).FirstOrDefault();

    private static bool AreAlike(Estimate first, Estimate second) =>
        first.Value * second.Value > 0 && Math.Abs(first.Value) < 2 * Math.Abs(second.Value) && Math.Abs(second.Value) < 2 * Math.Abs(first.Value);

    private static Estimate Difference(Estimate before, Estimate after) => new(after.Value - before.Value, after.Variance + before.Variance);

    private static bool IsAbsent(Estimate size, Estimate other) =>
        size.Significance < Significant || Math.Abs(size.Value) < Spill * Math.Abs(other.Value);

    /// <summary>A suspect that is plain and alike at the start, the middle and the end needs no course.</summary>
    private bool Persists(int suspect)
    {
        if (Scans <= SlidingScans)
        {
            return false;
        }

        int middle = (Scans - Glimpse) / 2;
        var sizes = SizesIn([(0, Glimpse - 1), (middle, middle + Glimpse - 1), (Scans - Glimpse, Scans - 1)]);
        return sizes.All(size => size is not null && size[suspect].Significance > Significant && AreAlike(size[suspect], sizes[0]![suspect]));
    }

    /// <summary>A cause that comes and goes makes two steps, so the course after its peak is tried as well.</summary>
    private Change? ChangeOf(int suspect) =>
        (ChangeAfter(suspect, 0, out int peak) ?? (peak > 0 ? ChangeAfter(suspect, peak, out _) : null)) is { } change ? Backdate(suspect, change) : null;

    /// <summary>A size that is still growing puts its step late. If that leaves too few scans, those just before it may show the cause already.</summary>
    private Change Backdate(int suspect, Change change)
    {
        int latest = Scans - Glimpse;
        return change is { Kind: ChangeKind.Begins } && change.Scan > latest
            && SizesIn([(0, latest - 1), (latest, latest)]) is [{ } earlier, { } first]
            && Difference(earlier[suspect], first[suspect]).Significance > Likely
            && Judge(suspect, 0, latest) is { Kind: ChangeKind.Begins } sooner ? sooner : change;
    }

    private Change? ChangeAfter(int suspect, int first, out int peak)
    {
        if (Scans - first <= FewScans)
        {
            peak = 0;
            return Clearest(Enumerable.Range(first + 1, Scans - first - 1).Select(scan => Judge(suspect, first, scan)));
        }

        ((int step, double gain, bool mayPrecede), peak) = StepOf(suspect, first, Scans - 1);

        // The fits' variances are upper bounds and hold errors that both sides share, so the course's own scatter can tell more.
        double least = gain > PlainCourse && !mayPrecede ? 1 : Significant;

        // The first few scans say little by themselves. Those after an early step may join them, which only shrinks the difference.
        var change = Enumerable.Range(step, Math.Max(first + SlidingScans + 1 - step, 1)).Select(scan => Judge(suspect, first, scan, least))
            .FirstOrDefault(found => found is not null) is { } shown ? shown with { Scan = step } : null;

        // The drop across a shut valve grows for a long time, so its step may be found after it has begun.
        var earlier = Enumerable.Range(1, Math.Min(SlidingScans, step - first - 1)).Select(back => Judge(suspect, first, step - back));
        change = change is { IsClean: false } ? Clearest([change, .. earlier]) : change;
        return change is null ? null : change with { MayPrecede = mayPrecede && step < first + SlidingScans };
    }

    /// <summary>The likeliest step between two scans, and the start of the window in which the suspect is largest.</summary>
    private (Step Step, int Peak) StepOf(int suspect, int first, int last)
    {
        int count = last - first + 1, block = (count + MostPositions - 1) / MostPositions, blocks = count / block;
        int length = Math.Clamp(blocks / 3, Glimpse, SlidingScans), start = last + 1 - (blocks * block);
        var starts = Enumerable.Range(0, blocks - length + 1).Select(at => start + (at * block));
        var sizes = SizesIn([.. starts.Select(from => (from, from + (length * block) - 1))]);
        double[] values = new double[sizes.Length];
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = sizes[at]?[suspect] is { } size && double.IsFinite(size.Variance) ? size.Value : values[Math.Max(at - 1, 0)];
        }

        double variance = Quantiles.Of(sizes.Select(size => size?[suspect].Variance ?? double.NaN).Where(double.IsFinite), 0.5, 0);
        var step = StepFit.Locate(values, length, variance);
        int scan = start + (block * step.Scan);
        int peak = start + (block * values.Index().MaxBy(entry => Math.Abs(entry.Item)).Index);
        bool isCoarse = block > 1 && (_window.Scans[last] - _window.Scans[first]) / blocks > FineTicks;
        int reach = Math.Max(length * block, MostPositions / 3);
        return (step with { Scan = isCoarse ? StepOf(suspect, Math.Max(scan - reach, first), Math.Min(scan + reach, last)).Step.Scan : scan }, peak);
    }

    private Change? Judge(int suspect, int first, int scan, double least = Significant)
    {
        if (SizesIn([(first, scan - 1), (scan, Scans - 1)]) is not [{ } earlier, { } later])
        {
            return null;
        }

        var (before, after) = (earlier[suspect], later[suspect]);
        double significance = Difference(before, after).Significance;
        bool grows = Math.Abs(after.Value) > Math.Abs(before.Value);
        return !(significance > least) || AreAlike(before, after) ? null : new Change(
            _suspects[suspect],
            grows && IsAbsent(before, after) ? ChangeKind.Begins : !grows && IsAbsent(after, before) ? ChangeKind.Ends : ChangeKind.Alters,
            scan,
            significance,
            IsClean: (grows ? before : after).Significance < Significant);
    }

    /// <summary>Each suspect's size in each range of scans; null for a range that cannot be fitted.</summary>
    private Estimate[]?[] SizesIn((int First, int Last)[] ranges)
    {
        var missing = ranges.Distinct().Where(range => !_sizes.ContainsKey(range)).ToArray();
        var found = _question.Settings.Map(missing.Length, _question.Network.Links.Count, index => SizesIn(missing[index]));
        foreach (var (range, sizes) in missing.Zip(found))
        {
            _sizes[range] = sizes;
        }

        return Array.ConvertAll(ranges, range => _sizes[range]);
    }

    private Estimate[]? SizesIn((int First, int Last) range)
    {
        var observations = _window.Between(_window.Scans[range.First], _window.Scans[range.Last]).Observe();
        if (!HasScale(observations) || _loosened.FitBelief(observations) is not (var estimator, { Fit: { } fit }))
        {
            return null;
        }

        var view = FitView.At(estimator, fit);
        view.Believed = _question.Belief.Topology;
        return Array.ConvertAll(_suspects, suspect => suspect.Type.Departure(view, suspect.Site));
    }

    /// <summary>
    /// With tags on different clocks, a short range can miss every gauge. Its fit then has no true scale, and gives a size of zero
    /// with next to no variance, which would look like the time before a change.
    /// </summary>
    private bool HasScale(Observations part) => HasGauge(part) || (SensorsRead(part).Any() && !HasGauge(_window.Observe()));

    private bool HasGauge(Observations observations) => SensorsRead(observations).Any(sensor => sensor.Kind == SensorKind.Pressure);

    private IEnumerable<Sensor> SensorsRead(Observations observations) => _question.Network.Sensors.Where((_, index) => observations.HasReadings(index));
}
