using GasVerify.Core.Estimation;
using GasVerify.Core.Numerics;

namespace GasVerify.Core.Verification;

/// <summary>Decides which explanations to fit. The verdict is then drawn from all that were fitted.</summary>
internal sealed class Search(CandidateSet candidates, Moves moves)
{
    private const int MaxItems = 24;
    private const int FewLinks = 8;
    private const int FewItems = 5;
    private const int SweptLinks = 60_000;
    private const long StepsAllowed = 4000;
    private const int MaxCombinedExchanges = 100;
    private const int MaxRefits = 8;
    private const double GrossChiSquare = 100_000;
    private const double DoubtfulPValue = 0.02;

    private readonly HashSet<(Explanation, bool WithSensors)> _expanded = [];
    private long _workLimit = long.MaxValue;

    /// <summary>Whether the search for a cause was cut short. Readings that nothing explains would keep it going for minutes.</summary>
    public bool IsOutOfWork => candidates.Work > _workLimit;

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

    /// <summary>
    /// Looks for a topology that fits better than a belief which passed the fit test. Among many links some gain a little by chance.
    /// </summary>
    public void Challenge() =>
        Descend(withSensors: false, Switchable.Length <= FewLinks ? 0 : Rule.ItemCost / 2, patience: candidates.Screens ? 0 : 1);

    /// <summary>Looks for the cause of a rejection.</summary>
    public void Explain()
    {
        _workLimit = candidates.Work + (StepsAllowed * Math.Max(candidates.Network.Links.Count, 2500));
        if (!candidates.Screens || candidates.Belief.ChiSquare > GrossChiSquare)
        {
            RemoveGrossErrors();
        }

        Expand(candidates.Belief, withSensors: true);
        Descend(withSensors: true, Rule.ItemCost, patience: candidates.Screens ? 0 : 1);
        if (!IsOutOfWork && IsDoubtful(Leader()))
        {
            RemoveGrossErrors();
            RefitSingleChanges();

            // Setting sensors aside can gain most at first and still lead away from the links that changed.
            Descend(withSensors: false, Rule.ItemCost, patience: 1);
            TryCombinations();
            Descend(withSensors: true, Rule.ItemCost, patience: candidates.PassesFitTest(Leader()) ? 0 : 2);
        }

        if (!IsOutOfWork && MayHideASensor(Leader()))
        {
            ReplacePairs();
            SweepSensors();
            Descend(withSensors: true, Rule.ItemCost, patience: 0);
        }

        if (candidates.PassesFitTest(Leader()))
        {
            ExchangeItems();
            CombineExchanges();
        }
    }

    private static IEnumerable<Candidate> Converged(IEnumerable<Candidate> fitted) =>
        fitted.Where(candidate => candidate.Outcome == FitOutcome.Converged);

    private static IEnumerable<Explanation> WithoutTwo(Explanation explanation) =>
        explanation.Reductions().SelectMany(rest => rest.Reductions()).Distinct();

    /// <summary>Expands the best candidate that is not yet expanded, until so many in a row have not been the best of all.</summary>
    private void Descend(bool withSensors, double itemCost, int patience)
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

    private void Expand(Candidate origin, bool withSensors)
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

    /// <summary>Sets aside one sensor after another while that removes most of the chi-square.</summary>
    private void RemoveGrossErrors()
    {
        for (Candidate? origin = candidates.Belief; origin is not null && candidates.IsBent(origin.ChiSquare) && !IsOutOfWork;)
        {
            double half = origin.ChiSquare / 2;
            origin = candidates.FitAll(moves.GrossErrors(origin), origin).Where(candidate => candidate.ChiSquare < half).MinBy(candidates.Score);
        }
    }

    /// <summary>A change fitted from a wrong belief can keep that fit's flow directions and stop at a local optimum.</summary>
    private void RefitSingleChanges()
    {
        var singles = candidates.All.Where(candidate => candidate is { Start: not null, Explanation: { Links.Length: 1, Sensors.Length: 0 } });
        foreach (var single in singles.OrderBy(candidates.Score).Take(MaxRefits))
        {
            candidates.Retry(single, null);
        }
    }

    /// <summary>
    /// Some changes show only together: two valves side by side that are both out of service, or a supply moved from one link to
    /// another. As many combinations are fitted as the network's size allows.
    /// </summary>
    private void TryCombinations()
    {
        var origin = candidates.All.Where(candidate => candidate.Explanation.Sensors.Length == 0).MinBy(candidates.Score)!;
        long affordable = (candidates.PassesFitTest(Leader()) ? 20_000 : 200_000) / Math.Max(candidates.Network.Links.Count, 20);
        long count = Switchable.Length;
        if (count <= FewLinks && 1 << Switchable.Length <= affordable)
        {
            FitEveryTopology();
        }
        else if (count * count / 2 <= affordable)
        {
            candidates.FitAll([.. Pairs()], null);
        }

        foreach (var half in Converged(candidates.FitAll(moves.StrainedButSilent(origin), origin)))
        {
            Expand(half, withSensors: false);
        }

        Descend(withSensors: false, Rule.ItemCost, patience: 0);
    }

    private IEnumerable<Explanation> Pairs() =>
        Switchable.SelectMany((first, index) => Switchable.Skip(index + 1).Select(second => new Explanation([first, second], [])));

    /// <summary>The meters at the two ends of a link can stand in for that link, or for a sensor between them.</summary>
    private void ReplacePairs()
    {
        var leader = Leader();
        if (leader.Explanation.Items <= FewItems)
        {
            foreach (var rest in Converged(candidates.FitAll([.. WithoutTwo(leader.Explanation)], null)))
            {
                Expand(rest, withSensors: true);
            }
        }
    }

    /// <summary>
    /// A fit can bend until a gross error leaves no residual at its own sensor. So each sensor in turn is set aside, beside as many
    /// of the likeliest explanations as the network's size allows.
    /// </summary>
    private void SweepSensors()
    {
        var leader = Leader().Explanation;
        var topologies = candidates.All.Where(candidate => candidate.Explanation.Sensors.Length == 0).OrderBy(candidates.Score);
        Explanation[] origins =
            [Explanation.None, new(leader.Links, []), .. WithoutTwo(leader), .. topologies.Select(candidate => candidate.Explanation)];
        int affordable = SweptLinks / Math.Max(candidates.Network.Links.Count, 20) / candidates.Network.Sensors.Count;
        candidates.FitAll([.. origins.Distinct().Take(affordable).SelectMany(moves.EverySensor)], null);
    }

    /// <summary>Fits what could stand in for each item of the leader, such as a link in series with it.</summary>
    private void ExchangeItems()
    {
        for (Candidate? previous = null, leader = Leader(); leader != previous && !IsOutOfWork; (previous, leader) = (leader, Leader()))
        {
            foreach (var rest in Converged(candidates.FitAll([.. leader.Explanation.Reductions()], leader)))
            {
                Expand(rest, withSensors: true);
                if (rest.Explanation.Sensors.Length < leader.Explanation.Sensors.Length && !IsOutOfWork)
                {
                    candidates.FitAll(moves.SensorsWorth(rest.ChiSquare - leader.ChiSquare, rest), leader);
                }
            }

            Descend(withSensors: true, Rule.ItemCost, patience: 0);
        }
    }

    /// <summary>If a link can stand in for another in one good explanation, it may in the others too.</summary>
    private void CombineExchanges()
    {
        for (int budget = MaxCombinedExchanges; budget > 0 && !IsOutOfWork;)
        {
            var leader = Leader();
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

    /// <summary>As in the verdict, a link goes before a sensor within 1.</summary>
    private Candidate Leader() => candidates.All.MinBy(candidate => candidates.Score(candidate) + candidate.Explanation.Sensors.Length)!;

    private bool IsDoubtful(Candidate leader) =>
        !candidates.PassesFitTest(leader) || leader.Explanation.Items > 2 || leader.Explanation.Sensors.Length > 0 || BarelyFits(leader);

    private bool MayHideASensor(Candidate leader) =>
        !candidates.PassesFitTest(leader) || leader.Explanation is { Items: > 1, Sensors.Length: > 0 };

    /// <summary>The fit test is lenient enough to pass one link that only resembles the two that changed.</summary>
    private bool BarelyFits(Candidate leader) =>
        candidates.RedundancyOf(leader).DegreesOfFreedom is > 0 and var degrees && ChiSquare.Tail(leader.ChiSquare, degrees) < DoubtfulPValue;
}
