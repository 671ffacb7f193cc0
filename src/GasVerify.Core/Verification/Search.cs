using GasVerify.Core.Numerics;

namespace GasVerify.Core.Verification;

/// <summary>Decides which explanations to fit. The verdict is then drawn from all that were fitted.</summary>
internal sealed class Search(CandidateSet candidates, Moves moves, Frontier frontier)
{
    private const int FewLinks = 8;
    private const int FewItems = 5;
    private const int SweptLinks = 60_000;
    private const int MaxRefits = 8;
    private const double GrossChiSquare = 100_000;
    private const double DoubtfulPValue = 0.02;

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
        frontier.Descend(withSensors: false, Switchable.Length <= FewLinks ? 0 : Rule.ItemCost / 2, patience: candidates.Screens ? 0 : 1);

    /// <summary>Looks for the cause of a rejection.</summary>
    public void Explain()
    {
        frontier.LimitWork();
        if (!candidates.Screens || candidates.Belief.ChiSquare > GrossChiSquare)
        {
            RemoveGrossErrors();
        }

        frontier.Expand(candidates.Belief, withSensors: true);
        frontier.Descend(withSensors: true, Rule.ItemCost, patience: candidates.Screens ? 0 : 1);
        if (!frontier.IsOutOfWork && IsDoubtful(frontier.Leader()))
        {
            RemoveGrossErrors();
            RefitSingleChanges();

            // Setting sensors aside can gain most at first and still lead away from the links that changed.
            frontier.Descend(withSensors: false, Rule.ItemCost, patience: 1);
            TryCombinations();
            frontier.Descend(withSensors: true, Rule.ItemCost, patience: candidates.PassesFitTest(frontier.Leader()) ? 0 : 2);
        }

        if (!frontier.IsOutOfWork && MayHideASensor(frontier.Leader()))
        {
            ReplacePairs();
            SweepSensors();
            frontier.Descend(withSensors: true, Rule.ItemCost, patience: 0);
        }

        if (candidates.PassesFitTest(frontier.Leader()))
        {
            new Exchanges(candidates, moves, frontier).Run();
        }
    }

    private static IEnumerable<Explanation> WithoutTwo(Explanation explanation) =>
        explanation.Reductions().SelectMany(rest => rest.Reductions()).Distinct();

    /// <summary>Sets aside one sensor after another while that removes most of the chi-square.</summary>
    private void RemoveGrossErrors()
    {
        for (Candidate? origin = candidates.Belief; origin is not null && candidates.IsBent(origin.ChiSquare) && !frontier.IsOutOfWork;)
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
        long affordable = (candidates.PassesFitTest(frontier.Leader()) ? 20_000 : 200_000) / Math.Max(candidates.Network.Links.Count, 20);
        long count = Switchable.Length;
        if (count <= FewLinks && 1 << Switchable.Length <= affordable)
        {
            FitEveryTopology();
        }
        else if (count * count / 2 <= affordable)
        {
            candidates.FitAll([.. Pairs()], null);
        }

        foreach (var half in candidates.FitConverged(moves.StrainedButSilent(origin), origin))
        {
            frontier.Expand(half, withSensors: false);
        }

        frontier.Descend(withSensors: false, Rule.ItemCost, patience: 0);
    }

    private IEnumerable<Explanation> Pairs() =>
        Switchable.SelectMany((first, index) => Switchable.Skip(index + 1).Select(second => new Explanation([first, second], [])));

    /// <summary>The meters at the two ends of a link can stand in for that link, or for a sensor between them.</summary>
    private void ReplacePairs()
    {
        var leader = frontier.Leader();
        if (leader.Explanation.Items <= FewItems)
        {
            foreach (var rest in candidates.FitConverged([.. WithoutTwo(leader.Explanation)], null))
            {
                frontier.Expand(rest, withSensors: true);
            }
        }
    }

    /// <summary>
    /// A fit can bend until a gross error leaves no residual at its own sensor. So each sensor in turn is set aside, beside as many
    /// of the likeliest explanations as the network's size allows.
    /// </summary>
    private void SweepSensors()
    {
        var leader = frontier.Leader().Explanation;
        var topologies = candidates.All.Where(candidate => candidate.Explanation.Sensors.Length == 0).OrderBy(candidates.Score);
        Explanation[] origins =
            [Explanation.None, new(leader.Links, []), .. WithoutTwo(leader), .. topologies.Select(candidate => candidate.Explanation)];
        int affordable = SweptLinks / Math.Max(candidates.Network.Links.Count, 20) / candidates.Network.Sensors.Count;
        candidates.FitAll([.. origins.Distinct().Take(affordable).SelectMany(moves.EverySensor)], null);
    }

    private bool IsDoubtful(Candidate leader) =>
        !candidates.PassesFitTest(leader) || leader.Explanation.Items > 2 || leader.Explanation.Sensors.Length > 0 || BarelyFits(leader);

    private bool MayHideASensor(Candidate leader) =>
        !candidates.PassesFitTest(leader) || leader.Explanation is { Items: > 1, Sensors.Length: > 0 };

    /// <summary>The fit test is lenient enough to pass one link that only resembles the two that changed.</summary>
    private bool BarelyFits(Candidate leader) =>
        candidates.RedundancyOf(leader).DegreesOfFreedom is > 0 and var degrees && ChiSquare.Tail(leader.ChiSquare, degrees) < DoubtfulPValue;
}
