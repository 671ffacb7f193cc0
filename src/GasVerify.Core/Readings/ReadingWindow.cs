using GasVerify.Core.Networks;
using GasVerify.Core.Readings.Guards;
using GasVerify.Core.Readings.Reduction;
using GasVerify.Core.Readings.Series;

namespace GasVerify.Core.Readings;

/// <summary>The readings that a verdict rests on, or a part of them. Safe to share between threads.</summary>
internal sealed class ReadingWindow
{
    /// <summary>Enough for a part, whose noise is known from the whole.</summary>
    public const int ScansOfASlope = 2;

    private readonly WindowSource _source;

    /// <summary>The first and last tick of a part; null for the whole.</summary>
    private readonly (long From, long To)? _part;
    private readonly Lazy<Observations> _observations;

    private ReadingWindow(WindowSource source, long[] scans, (long From, long To)? part)
    {
        (_source, Scans, _part) = (source, scans, part);
        _observations = new Lazy<Observations>(() => part is null ? ObserveWhole() : Reduce(source.InMotion));
    }

    public Network Network => _source.Network;

    /// <summary>
    /// The ascending UTC ticks of the scans; empty without times. With tags on different clocks or logged on change, an even grid at
    /// about the usual interval.
    /// </summary>
    public long[] Scans { get; }

    /// <summary>By link id, the state that each status tag gives at the window's end.</summary>
    public IReadOnlyDictionary<string, bool> Statuses => field ??= _source.Statuses.At(Scans is [.., var last] ? last : _source.End);

    /// <summary>Whether the observations are those of a network in motion. A part keeps the mode of the whole.</summary>
    public bool HasLinePack => _source.HasLinePack;

    /// <summary>What would let line pack apply; null if it does, or is not wanted. The observations carry it when they show motion.</summary>
    public Notice? NoLinePack => _source.NoLinePack;

    /// <summary>
    /// The readings from <paramref name="from"/> to <paramref name="to"/>, both included, and after the last change of a status tag.
    /// The checked states in <paramref name="believed"/> only tell the guards which gauges are neighbours, and which are shut in.
    /// </summary>
    /// <exception cref="InvalidInputException">The period has faults.</exception>
    public static ReadingWindow Of(
        Network network, Batch batch, DateTimeOffset? from, DateTimeOffset? to, MotionMethod motion,
        IReadOnlyDictionary<string, bool>? believed = null)
    {
        var period = new TimeWindow(from, to);
        InvalidInputException.ThrowIfAny([.. period.Check(batch)]);
        return Whole(new WindowSource(network, batch, period, motion, believed));
    }

    public Observations Observe() => _observations.Value;

    /// <summary>
    /// The part from one tick to another, both included. It is cheap: it uses the cleaned readings of the whole and their noise about each
    /// series' course. Its observations have no notices and no <see cref="Observations.UnsteadyReason"/>.
    /// </summary>
    public ReadingWindow Between(long fromTicks, long toTicks)
    {
        var (from, to) = _part is var (first, last) ? (Math.Max(first, fromTicks), Math.Min(last, toTicks)) : (fromTicks, toTicks);
        return new ReadingWindow(_source, Scans[Times.Select(Scans, from, to)], (from, to));
    }

    /// <summary>The same readings as a window of their own, on which the guards run again. So a part can be judged steady or not.</summary>
    public ReadingWindow Afresh() => _part is null || Scans.Length == 0 ? this : Whole(new WindowSource(
        Network, _source.Batch, new TimeWindow(Time(Scans[0]), Time(Scans[^1])), _source.Motion, _source.Believed));

    /// <summary>
    /// For each sensor that shows it, the variance of one reading in its own unit, with its degrees of freedom. A course takes up much of
    /// correlated noise, so that is never taken to be less than the guards have it.
    /// </summary>
    public IEnumerable<(int Sensor, double Variance, int Freedom)> Scatter() =>
        from trace in _source.InMotion.Traces
        where trace.HasNoise && !trace.IsFrozen && trace.Count > trace.CourseTerms
        let variance = trace.Redundancy > 1 ? Math.Max(trace.NoiseVariance, trace.Widening * trace.Sigma * trace.Sigma) : trace.NoiseVariance
        select (trace.Index, variance, trace.Count - trace.CourseTerms);

    private static ReadingWindow Whole(WindowSource source) => new(source, source.Timeline.Scans, null);

    private static DateTimeOffset Time(long ticks) => new(ticks, TimeSpan.Zero);

    private Observations ObserveWhole()
    {
        var topology = Network.Apply(_source.Believed, Network.Apply(Statuses, Network.Topology));
        var inspection = HasLinePack ? _source.InMotion : Inspection.AtRest(_source.Timeline.Tracks);
        var (motion, drift) = HasLinePack ? default : MotionGuard.Judge(Network, topology, inspection.Traces);
        var observations = Reduce(inspection);
        var map = new MeanMap(Network, topology, observations.Means, observations.Variances);
        Notice?[] notices =
        [
            .. _source.Notices, Silent(inspection.Traces), AtALimit(observations), SignCheck.Warning(map), UnitCheck.Warning(map),
            GaugeCheck.Warning(map), drift, .. inspection.Notices, motion is null ? null : NoLinePack,
        ];
        return observations with { Notices = [.. notices.OfType<Notice>()], UnsteadyReason = _source.UnsettledReason ?? motion };
    }

    private Observations Reduce(Inspection inspection)
    {
        if (!HasLinePack)
        {
            return Reducer.Reduce(Network, inspection.Traces, _part, null, withSlopes: false);
        }

        long interval = _source.Timeline.Interval;
        if (Scans.Length == 0)
        {
            return Reducer.Reduce(Network, [], null, new Frame(0, 0, interval), withSlopes: false);
        }

        var (first, last) = (Scans[0], Scans[^1]);
        var period = _part is var (from, to) ? (Math.Max(from, first - (interval / 2)), Math.Min(to, last + (interval / 2))) : _part;
        return Reducer.Reduce(Network, inspection.Traces, period, new Frame(first, last, interval), Scans.Length >= ScansOfASlope);
    }

    private Notice? Silent(List<Trace> traces)
    {
        var accounted = traces.Select(trace => trace.Sensor.Id)
            .Concat(_source.Timeline.Notices.SelectMany(notice => notice?.Elements ?? [])).ToHashSet();
        return Network.Sensors.Where(sensor => sensor.Enabled && !accounted.Contains(sensor.Id)).Select(sensor => sensor.Id).ToList() is { Count: > 0 } ids
            ? new Notice("noReadings", $"There are no readings of {Wording.Count(ids.Count, "sensor")}: {Phrases.List(ids)}.", ids)
            : null;
    }

    private Notice? AtALimit(Observations observations) =>
        new Findings(observations.Bounds.Select(bound => (Network.Sensors[bound.Sensor].Id, (string?)null))).ToNotice("atLimit", (count, list) =>
            $"The readings of {count} stand at a minimum, maximum or cutoff, so a verification takes them only as bounds: {list}.");
}
