namespace GasVerify.Core.Placement;

/// <summary>
/// Looks for cheap candidates that detect every change which all of them together detect. A sensor often shows nothing until others
/// cross-check it, so adding the best one at a time never starts. This search works downward: it takes all candidates and drops those
/// that a change relies on least for their cost, and what is left is a group that works together. Each step is checked by a fit.
/// </summary>
internal sealed class CoverSearch(SensorPool pool, DetectionProblem problem, IProgress<double>? progress)
{
    // The effort for improving the first cover, in fits times their size. Unlike a time limit it gives every machine the same result.
    private const long Budget = 3_000_000;
    private const int FitOverhead = 200;

    // A sensor is worth keeping by reliance / costᵉ. A high exponent leads to many cheap sensors, a low one to a few strong ones.
    private static readonly double[] Exponents = [1, 4, 0.3];

    private readonly int[] _free = [.. pool.Candidates.Where(candidate => pool.Cost(candidate) == 0)];
    private readonly HashSet<SingleChange> _doubtful = [];
    private readonly long _allowedFits = Budget / (pool.Network.Nodes.Count + pool.Network.Links.Count + FitOverhead);
    private SingleChange[] _wanted = [];
    private long _fits;

    /// <summary>The chosen candidates, and the forecast with them for each of the problem's changes.</summary>
    public (int[] Chosen, double?[] Forecasts) Run()
    {
        _wanted = FindRevealed();
        int[] first = Complete(_free, pool.Candidates, Exponents[0], share => progress?.Report(0.1 + (0.4 * share)))!;
        return Confirm(Improve(Prune(first, Exponents[0])));
    }

    /// <summary>Drops the spare free candidates and forecasts every change. One that falls short is covered again, judged by forecasts.</summary>
    private (int[] Chosen, double?[] Forecasts) Confirm(int[] chosen)
    {
        while (true)
        {
            chosen = Thin(chosen, _free, _wanted, exponent: 0);
            double?[] forecasts = [.. problem.Changes.Select(change => problem.Forecast(change, chosen))];
            var refuted = problem.Changes.Where((_, index) => !(forecasts[index] >= problem.Target))
                .Intersect(_wanted).Except(_doubtful).ToArray();
            if (refuted.Length == 0)
            {
                return (chosen, forecasts);
            }

            _doubtful.UnionWith(refuted);
            _wanted = [.. _wanted.Except(refuted.Where(change => !Look(change, pool.Candidates).Detected))];
            chosen = Prune(Complete([.. chosen.Union(_free)], pool.Candidates, Exponents[0])!, Exponents[0]);
        }
    }

    /// <summary>The changes that all candidates together detect, faintest first: these have the least choice, and the rest can share it.</summary>
    private SingleChange[] FindRevealed()
    {
        var revealed = new List<(SingleChange Change, double? Noncentrality)>();
        foreach (var (index, change) in problem.Changes.Index().Where(entry => entry.Item.State.Feasible))
        {
            // A near miss, or a fit that failed, gets a second opinion.
            var outlook = Look(change, pool.Candidates);
            if (outlook is { Detected: false, Noncentrality: not < 1 } && problem.Forecast(change, pool.Candidates) >= problem.Target)
            {
                _doubtful.Add(change);
            }

            if (outlook.Detected || _doubtful.Contains(change))
            {
                revealed.Add((change, outlook.Noncentrality));
            }

            progress?.Report(0.05 + (0.05 * (index + 1) / problem.Changes.Length));
        }

        return [.. revealed.OrderBy(entry => entry.Noncentrality).Select(entry => entry.Change)];
    }

    /// <summary>Keeps each trial that is cheaper: first fresh starts, then covers that do without one of the chosen sensors.</summary>
    private int[] Improve(int[] best)
    {
        long fitsOfFirstCover = _fits;
        _fits = 0;
        foreach (double exponent in Exponents)
        {
            Try(_wanted.Length * (20L + (3 * best.Except(_free).Count())), () => Prune(pool.Candidates, exponent));
        }

        foreach (double exponent in Exponents.Skip(1))
        {
            Try(2 * fitsOfFirstCover, () => Prune(Complete(_free, pool.Candidates, exponent)!, exponent));
        }

        for (int pass = 0, fruitless = 0; fruitless < Exponents.Length; pass++)
        {
            double exponent = Exponents[pass % Exponents.Length], before = pool.Cost(best);
            foreach (int sensor in best.Except(_free).OrderByDescending(pool.Cost).Where(sensor => best.Contains(sensor)))
            {
                Try(3 * _wanted.Length, () => Complete([.. best.Except([sensor])], [.. pool.Without([sensor])], exponent) is { } cover
                    ? Prune(cover, exponent)
                    : best);
            }

            fruitless = pool.Cost(best) < before ? 0 : fruitless + 1;
        }

        return best;

        void Try(long expectedFits, Func<int[]> trial)
        {
            if (pool.Cost(best) > 0 && _fits + expectedFits <= _allowedFits)
            {
                best = new[] { best, trial() }.MinBy(pool.Cost)!;
                progress?.Report(0.5 + (0.4 * Math.Min((double)_fits / _allowedFits, 1)));
            }
        }
    }

    /// <summary>Adds a group of the <paramref name="allowed"/> candidates for each change that needs one; null if some change has none.</summary>
    private int[]? Complete(int[] chosen, int[] allowed, double exponent, Action<double>? report = null)
    {
        // More sensors also mean more degrees of freedom, which can cost an earlier change its margin. So a pass that adds is repeated.
        for (int before = -1; chosen.Length > before; report = null)
        {
            before = chosen.Length;
            foreach (var (index, change) in _wanted.Index())
            {
                if (!Look(change, chosen).Detected)
                {
                    if (!Look(change, allowed).Detected)
                    {
                        return null;
                    }

                    chosen = Thin(allowed, allowed.Except(chosen), [change], exponent);
                }

                report?.Invoke((index + 1.0) / _wanted.Length);
            }
        }

        return chosen;
    }

    /// <summary>Candidates that cost nothing stay to the very end, since they may spare others.</summary>
    private int[] Prune(int[] chosen, double exponent) => Thin(chosen, chosen.Except(_free), _wanted, exponent);

    /// <summary>
    /// Drops <paramref name="optional"/> sensors, least worth first, for as long as the changes stay detected. It drops up to a third at
    /// once, and fewer after a failure. A sensor that cannot go on its own stays for good.
    /// </summary>
    private int[] Thin(int[] chosen, IEnumerable<int> optional, SingleChange[] changes, double exponent)
    {
        List<int> undecided = [.. optional.Intersect(chosen)];
        float[][]? reliance = null;
        for (int batch = undecided.Count; undecided.Count > 0;)
        {
            reliance ??= [.. changes.Select(change => Look(change, chosen).Reliance.Value)];
            undecided = [.. undecided.OrderBy(Worth).ThenByDescending(pool.Cost).ThenByDescending(sensor => sensor)];
            batch = Math.Max(Math.Min(batch, undecided.Count / 3), 1);
            int[] dropped = [.. undecided.Take(batch)], trial = [.. chosen.Except(dropped)];
            var after = RelianceIfDetected(changes, trial, index => dropped.Sum(sensor => reliance[index][sensor]));
            undecided.RemoveRange(0, after is not null || batch == 1 ? batch : 0);
            (chosen, reliance, batch) = after is null ? (chosen, reliance, batch / 3) : (trial, after, 2 * batch);
        }

        return chosen;

        double Worth(int sensor) =>
            Math.Log(1e-9 + reliance!.Sum(shares => shares[sensor])) - (exponent * Math.Log(pool.Cost(sensor) + double.Epsilon));
    }

    /// <summary>Fits the change most at risk first, so that a failure mostly costs one fit.</summary>
    private float[][]? RelianceIfDetected(SingleChange[] changes, int[] chosen, Func<int, float> risk)
    {
        var reliance = new float[changes.Length][];
        foreach (int index in Enumerable.Range(0, changes.Length).OrderByDescending(risk))
        {
            if (Look(changes[index], chosen) is not { Detected: true } outlook)
            {
                return null;
            }

            reliance[index] = outlook.Reliance.Value;
        }

        return reliance;
    }

    /// <summary>Once a forecast has contradicted the quick estimate of a change, only forecasts judge that change.</summary>
    private Outlook Look(SingleChange change, int[] chosen)
    {
        bool doubtful = _doubtful.Contains(change);
        _fits += doubtful ? 6 : 1;
        var outlook = problem.Estimate(change, chosen);
        return doubtful ? outlook with { Detected = problem.Forecast(change, chosen) >= problem.Target } : outlook;
    }
}
