using GasVerify.Core.Estimation;

namespace GasVerify.Core.Verification;

/// <summary>Decides which explanations to fit. The verdict is then drawn from all that were fitted.</summary>
internal sealed class Search(CandidateSet candidates, Moves moves)
{
    private const int MaxItems = 12;
    private const int FewLinks = 8;

    private readonly HashSet<(Explanation, bool WithSensors)> _expanded = [];

    private DecisionRule Rule => candidates.Rule;

    private int[] Switchable => candidates.Network.SwitchableLinks;

    public void FitEveryTopology()
    {
        const int Chunk = 64;
        int count = 1 << Switchable.Length;
        foreach (int[] masks in Enumerable.Range(0, count).Chunk(Chunk))
        {
            candidates.FitAll([.. masks.Select(mask => new Explanation([.. Switchable.Where((_, bit) => ((mask >> bit) & 1) == 1)], []))], null);
            candidates.Settings.Progress?.Report(0.9 * (masks[^1] + 1) / count);
        }
    }

    /// <summary>Looks for a topology that fits better than a belief which passed the fit test. Among many links some gain a little by chance.</summary>
    public void Challenge() =>
        Descend(withSensors: false, Switchable.Length <= FewLinks ? 0 : Rule.ItemCost / 2, patience: candidates.Screens ? 0 : 1);

    /// <summary>Looks for the cause of a rejection.</summary>
    public void Explain()
    {
        Descend(withSensors: true, Rule.ItemCost, patience: 0);
        if (!candidates.Screens || IsDoubtful(Leader()))
        {
            // Setting sensors aside can gain most at first and still lead away from the links that changed.
            Descend(withSensors: false, Rule.ItemCost, patience: Switchable.Length <= FewLinks ? 3 : 1);
            if (IsDoubtful(Leader()))
            {
                TryPairs();
            }

            Descend(withSensors: true, Rule.ItemCost, patience: candidates.PassesFitTest(Leader()) ? 0 : 2);
        }

        ExchangeItems();
    }

    /// <summary>Expands the best candidate that is not yet expanded, until so many in a row have not been the best of all.</summary>
    private void Descend(bool withSensors, double itemCost, int patience)
    {
        for (int misses = 0; ;)
        {
            var eligible = candidates.All.Where(candidate =>
                candidate.Outcome == FitOutcome.Converged && (withSensors || candidate.Explanation.Sensors.Length == 0)).ToList();
            var next = eligible.Where(candidate => candidate.Explanation.Items < MaxItems && !_expanded.Contains((candidate.Explanation, withSensors)))
                .MinBy(Score);
            misses = next is not null && Score(next) <= eligible.Min(Score) ? 0 : misses + 1;
            if (next is null || misses > patience)
            {
                return;
            }

            Expand(next, withSensors);
        }

        double Score(Candidate candidate) => candidate.ChiSquare + (itemCost * candidate.Explanation.Items);
    }

    private void Expand(Candidate origin, bool withSensors)
    {
        if (!_expanded.Add((origin.Explanation, withSensors)))
        {
            return;
        }

        var neighbours = candidates.FitAll(moves.From(origin, withSensors), origin);
        foreach (var neighbour in neighbours.Where(neighbour => neighbour.ChiSquare < origin.ChiSquare - Rule.ItemCost).OrderBy(candidates.Score).Take(1))
        {
            if (!candidates.PassesFitTest(neighbour))
            {
                candidates.Retry(neighbour, neighbour.Start is null ? origin : null);
            }
        }

        candidates.Settings.Progress?.Report(0.9 * (1 - Math.Pow(0.7, _expanded.Count)));
    }

    /// <summary>Two valves side by side that are both shut, or two in a row that both pass gas, show nothing until both are changed.</summary>
    private void TryPairs()
    {
        var origin = candidates.All.Where(candidate => candidate.Explanation.Sensors.Length == 0).MinBy(candidates.Score)!;
        foreach (var half in candidates.FitAll(moves.StrainedButSilent(origin), origin).Where(half => half.Outcome == FitOutcome.Converged))
        {
            Expand(half, withSensors: false);
        }

        Descend(withSensors: false, Rule.ItemCost, patience: 0);
    }

    /// <summary>Fits what could stand in for each item of the leader, such as a link in series with it.</summary>
    private void ExchangeItems()
    {
        for (Candidate? previous = null, leader = Leader(); leader != previous; (previous, leader) = (leader, Leader()))
        {
            foreach (var rest in candidates.FitAll([.. leader.Explanation.Reductions()], leader).Where(rest => rest.Outcome == FitOutcome.Converged))
            {
                Expand(rest, withSensors: true);
            }

            Descend(withSensors: true, Rule.ItemCost, patience: 0);
        }
    }

    private Candidate Leader() => candidates.All.MinBy(candidates.Score)!;

    private bool IsDoubtful(Candidate leader) =>
        !candidates.PassesFitTest(leader) || leader.Explanation.Items > 2 || leader.Explanation.Sensors.Length > (candidates.Screens ? 1 : 0);
}
