using GasVerify.Core.Causes;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Verification;

/// <summary>
/// Judges a network in motion as it is at the end of the readings. A window across a change fits neither state, so the window is
/// narrowed to what follows the last change. That happens only after some test has rejected the belief, and so adds no false alarm.
/// </summary>
internal sealed class MovingCheck
{
    // The ends of a window halve down to this. Fewer scans after a change give a verdict only if one cause explains them.
    private const int LeastScans = 3;

    // Of more scans than this after a change, the first quarter is left out, up to a few: its time is uncertain, and its surge worst there.
    private const int AmpleScans = 6;
    private const int MostLeftOut = 2;

    private const int MaxChanges = 4;

    private readonly List<Notice> _notices = [];
    private readonly Beginnings _beginnings = new();
    private Question _question;

    public MovingCheck(Question question, ReadingWindow window)
    {
        _question = question;
        Judge(window);
        _question = Check.Question.Allowing(swing: null);
        for (int changes = 0; changes < MaxChanges && Check.Verdict != Verdict.Inconclusive && Narrow(); changes++)
        {
        }

        if (Check.Conclude().Best is { Explanation.Count: 1 } && RecentChange == Window.Scans[0])
        {
            RecentChange = null;
            _notices.Add(new Notice("recentChange", "The verdict rests on the two scans since the change. Verify again with later readings.", []));
        }
    }

    /// <summary>The readings that the verdict rests on.</summary>
    public ReadingWindow Window { get; private set; } = null!;

    public WindowCheck Check { get; private set; } = null!;

    /// <inheritdoc cref="Beginnings.Latest"/>
    public long? Onset => _beginnings.Latest;

    /// <summary>The time of a change that too few readings follow to judge by.</summary>
    public long? RecentChange { get; private set; }

    public IReadOnlyList<Notice> Notices => _notices;

    private static ReadingWindow From(ReadingWindow window, int scan) => window.Between(window.Scans[scan], window.Scans[^1]);

    /// <summary>
    /// Half the scans, a quarter and so on, and always the shortest. A gauge that jumps inside an end can pass for a fast rise of the
    /// pressure there, so only an end that lies wholly after the jump is sure to show it.
    /// </summary>
    private static IEnumerable<int> EndLengths(int scans)
    {
        while (scans > LeastScans)
        {
            int half = (scans + 1) / 2;
            yield return scans = half > LeastScans + 1 ? half : LeastScans;
        }
    }

    /// <summary>Tests a window, and before it rejects the belief allows for flows that swing.</summary>
    private static WindowCheck Test(Question question, ReadingWindow window)
    {
        var check = question.Check(window.Observe());
        return check.IsRejected && Swing.Of(check.Question, window) is { } swing ? check.Question.Allowing(swing).Check(window.Observe()) : check;
    }

    private void Judge(ReadingWindow window) => (Window, Check) = (window, Test(_question, window));

    /// <summary>After a gross change the belief's fit may find no way down from a first guess, and yet does from the wider window's fit.</summary>
    private void JudgePart(ReadingWindow part)
    {
        var wider = Check.Candidates.Belief.Fit;
        Judge(part);
        Check = Check.Candidates.Belief.Converged || wider is null ? Check : Test(_question with { Near = wider }, part);
    }

    /// <summary>Moves the window's start past one change, if it holds any; returns whether it did.</summary>
    private bool Narrow()
    {
        var leader = Check.Sketch();
        var (end, late) = FirstRejectingEnd(leader.Explanation);
        if (!Check.IsRejected && end is null)
        {
            return false;
        }

        Suspect[] suspects = [.. leader.Explanation.Causes, .. late?.Sketch().Explanation.Causes ?? []];
        bool holdsThroughout = end is null && Check.Candidates.Fits(leader);
        if (FindChange(suspects, late ?? Check) is { } change && change.Significance > _question.Unsettled
            && !(holdsThroughout && _beginnings.IsOfKnownCause(change)))
        {
            return Pass(change, suspects);
        }

        if (!Check.IsRejected)
        {
            Judge(end!);
            return true;
        }

        return FollowSwing(leader.Explanation);
    }

    /// <summary>Where the suspects tell nothing, the sensor that contradicts the belief most may: whatever the cause, it shows from when.</summary>
    private Change? FindChange(Suspect[] suspects, WindowCheck rejecting)
    {
        var finder = new ChangeFinder(_question, Window, suspects);
        return finder.Find() ?? (finder.IsBlurred() && rejecting.WorstSensor() is { } witness
            && new ChangeFinder(_question, Window, [witness]).Find() is { Kind: ChangeKind.Begins, IsClean: true } seen ? seen : null);
    }

    /// <summary>A late change hardly shows in the whole window, so its last half, quarter and so on are tested too.</summary>
    private (ReadingWindow? End, WindowCheck? Check) FirstRejectingEnd(Explanation granted)
    {
        List<ReadingWindow> ends = [.. EndLengths(Window.Scans.Length).Select(scans => From(Window, Window.Scans.Length - scans))];
        var question = _question.Granting(granted) with
        {
            Rule = _question.Rule.ForEnds(Math.Max(ends.Count, 1)),
            Options = _question.Options with { Method = FitMethod.Standard },
        };
        var checks = _question.Settings.Map(ends.Count, _question.Network.Links.Count, index => Test(question, ends[index]));
        int first = Array.FindIndex(checks, check => check.IsRejected);
        return first < 0 ? (null, null) : (ends[first], checks[first]);
    }

    /// <summary>
    /// Goes on with the readings after a change. Those name its cause better than a window across it did, which may move its time,
    /// or show that what seemed to end was only that cause's surge.
    /// </summary>
    private bool Pass(Change change, Suspect[] suspects)
    {
        var across = Window;
        if (!StartAfter(across, change))
        {
            return false;
        }

        var causes = Check.Sketch().Explanation.Causes;
        if (!causes.Select(cause => cause.Loosened(_question.Network)).SequenceEqual([change.Suspect])
            && new ChangeFinder(_question, across, causes).Find() is { Kind: ChangeKind.Begins } better
            && !_beginnings.Has(better.Suspect))
        {
            bool moves = better.Scan != change.Scan;
            change = better;
            if (moves && !StartAfter(across, change))
            {
                return false;
            }
        }

        _beginnings.Note(change, across.Scans[change.Scan], suspects.Length);
        if (change.Kind != ChangeKind.Begins)
        {
            _notices.Add(new Notice(
                "earlierChange",
                $"The readings before about {Sentences.Minute(across.Scans[change.Scan])} show another state of the network or its sensors, "
                + "and are left out.",
                [.. suspects.Select(suspect => suspect.Element(_question.Network)).OfType<string>().Distinct()]));
        }

        return true;
    }

    private bool StartAfter(ReadingWindow window, Change change)
    {
        int remaining = window.Scans.Length - change.Scan;
        RecentChange = remaining < LeastScans ? window.Scans[change.Scan] : null;
        if (remaining < ReadingWindow.ScansOfASlope)
        {
            return false;
        }

        _question = _question with { Unsettled = Surge.After(_question, window, change.Scan) };
        JudgePart(From(window, change.Scan + (remaining > AmpleScans ? Math.Min(remaining / 4, MostLeftOut) : 0)));
        return true;
    }

    /// <summary>
    /// A belief that is far off has the wrong flows, and so the wrong swing, which would be named as a second cause. The likeliest
    /// explanation knows the flows better. Returns whether one turns, so that the window was narrowed.
    /// </summary>
    private bool FollowSwing(Explanation leader)
    {
        if (Swing.Of(_question.Granting(leader), Window) is not { } swing)
        {
            return false;
        }

        if (swing.Turns)
        {
            _notices.Add(new Notice("flowTurns", "A large flow turns within the readings, so the verdict rests on their last quarter.", []));
            Judge(Swing.LastQuarter(Window));
            return true;
        }

        if (leader.Count > 0 && _question.Allowing(swing).Check(Window.Observe()) is { IsRejected: true } again)
        {
            Check = again;
        }

        return false;
    }
}
