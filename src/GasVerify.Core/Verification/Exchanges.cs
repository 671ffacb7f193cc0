namespace GasVerify.Core.Verification;

/// <summary>Fits the explanations that could stand in for the best one, which are its alternatives.</summary>
internal sealed class Exchanges(CandidateSet candidates, Moves moves, Frontier frontier)
{
    private const int MaxCombinedExchanges = 100;

    public void Run()
    {
        ExchangeItems();
        CombineExchanges();
    }

    /// <summary>Fits what could stand in for each item of the leader, such as a link in series with it.</summary>
    private void ExchangeItems()
    {
        for (Candidate? previous = null; frontier.Leader() is var leader && leader != previous && !frontier.IsOutOfWork; previous = leader)
        {
            foreach (var rest in candidates.FitConverged([.. leader.Explanation.Reductions()], leader))
            {
                frontier.Expand(rest, withSensors: true);
                if (rest.Explanation.Sensors.Length < leader.Explanation.Sensors.Length && !frontier.IsOutOfWork)
                {
                    candidates.FitAll(moves.SensorsWorth(rest.ChiSquare - leader.ChiSquare, rest), leader);
                }
            }

            frontier.Descend(withSensors: true, candidates.Rule.ItemCost, patience: 0);
        }
    }

    /// <summary>If a link can stand in for another in one good explanation, it may in the others too.</summary>
    private void CombineExchanges()
    {
        for (int budget = MaxCombinedExchanges; budget > 0 && !frontier.IsOutOfWork;)
        {
            var leader = frontier.Leader();
            double limit = candidates.Score(leader) + Judgement.AlternativeMargin;
            Explanation[] good =
            [
                .. candidates.All.Where(other => other.Explanation.Items == leader.Explanation.Items && candidates.Score(other) <= limit)
                    .OrderBy(candidates.Score).Take(Judgement.MaxAlternatives).Select(other => other.Explanation),
            ];
            var exchanges = good.SelectMany(first => good.Select(second => (Out: first.Except(second), In: second.Except(first))))
                .Where(exchange => exchange.In is { Items: 1, Links.Length: 1 }).Distinct().ToList();
            Explanation[] untried =
            [
                .. good.SelectMany(basis => exchanges
                        .Where(exchange => exchange.Out.Except(basis).Items == 0 && !basis.Links.Contains(exchange.In.Links[0]))
                        .Select(exchange => basis.Except(exchange.Out).ToggleLink(exchange.In.Links[0])))
                    .Distinct().Where(explanation => candidates.Find(explanation) is null).Take(budget),
            ];
            candidates.FitAll(untried, null);
            budget = untried.Length == 0 ? 0 : budget - untried.Length;
        }
    }
}
