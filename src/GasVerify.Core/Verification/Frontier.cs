using GasVerify.Core.Estimation;

namespace GasVerify.Core.Verification;

/// <summary>Best-first steps from one explanation to its neighbours, within a limit of work.</summary>
internal sealed class Frontier(CandidateSet candidates, Moves moves)
{
    private const int MaxItems = 24;
    private const long StepsAllowed = 4000;

    private readonly HashSet<(Explanation, bool WithSensors)> _expanded = [];
    private long _workLimit = long.MaxValue;

    /// <summary>Whether the search for a cause was cut short. Readings that nothing explains would keep it going for minutes.</summary>
    public bool IsOutOfWork => candidates.Work > _workLimit;

    private DecisionRule Rule => candidates.Rule;

    /// <summary>From now on allows so many Newton steps on the whole network, and more on a small one.</summary>
    public void LimitWork() => _workLimit = candidates.Work + (StepsAllowed * Math.Max(candidates.Network.Links.Count, 2500));

    /// <summary>As in the verdict, a link goes before a sensor within 1.</summary>
    public Candidate Leader() => candidates.All.MinBy(candidate => candidates.Score(candidate) + candidate.Explanation.Sensors.Length)!;

    /// <summary>Expands the best candidate that is not yet expanded, until so many in a row have not been the best of all.</summary>
    public void Descend(bool withSensors, double itemCost, int patience)
    {
        for (int misses = 0; ;)
        {
            var eligible = candidates.All.Where(candidate =>
                candidate.Outcome == FitOutcome.Converged && (withSensors || candidate.Explanation.Sensors.Length == 0)).ToList();
            var next = eligible
                .Where(candidate => candidate.Explanation.Items < MaxItems && !_expanded.Contains((candidate.Explanation, withSensors)))
                .MinBy(Score);
            misses = next is not null && Score(next) <= eligible.Min(Score) ? 0 : misses + 1;
            if (next is null || misses > patience || IsOutOfWork)
            {
                return;
            }

            Expand(next, withSensors);
        }

        double Score(Candidate candidate) => candidate.ChiSquare + (itemCost * candidate.Explanation.Items);
    }

    public void Expand(Candidate origin, bool withSensors)
    {
        if ((IsOutOfWork && origin != candidates.Belief) || !_expanded.Add((origin.Explanation, withSensors)))
        {
            return;
        }

        var neighbours = candidates.FitAll(moves.From(origin, withSensors), origin);
        var best = neighbours.Where(neighbour => neighbour.ChiSquare < origin.ChiSquare - Rule.ItemCost).MinBy(candidates.Score);
        if (best is not null && !candidates.PassesFitTest(best))
        {
            candidates.Retry(best, best.Start is null ? origin : null);
        }

        candidates.Settings.Progress?.Report(0.9 * (1 - Math.Pow(0.7, _expanded.Count)));
    }
}
