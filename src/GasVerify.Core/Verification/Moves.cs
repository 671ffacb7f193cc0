using GasVerify.Core.Estimation;
using GasVerify.Core.Screening;

namespace GasVerify.Core.Verification;

/// <summary>Chooses which explanations, one item away from a candidate, deserve a full fit.</summary>
internal sealed class Moves(CandidateSet candidates)
{
    private const int MaxSensorMoves = 12;

    private DecisionRule Rule => candidates.Rule;

    private int[] Switchable => candidates.Network.SwitchableLinks;

    /// <summary>Enough for the instruments that fail at one time, and too few to explain away a wrong model.</summary>
    private int MaxSensors =>
        candidates.RedundancyOf(candidates.Belief).DegreesOfFreedom is var degrees && degrees < 4 ? 1 : Math.Clamp(degrees / 8, 2, 10);

    public IReadOnlyList<Explanation> From(Candidate origin, bool withSensors)
    {
        var links = candidates.Screens ? PromisingLinks(origin) : [];
        var sensors = withSensors && origin.Explanation.Sensors.Length < MaxSensors ? PromisingSensors(origin) : [];

        double best = links.Concat(sensors).Select(move => move.Gain).Where(double.IsFinite).DefaultIfEmpty().Max();
        if (candidates.Screens && candidates.IsBent(origin.ChiSquare - (1.5 * best)))
        {
            // No single move ends the search here, so any good one will do; its rivals are weighed once the explanation is complete.
            return
            [
                .. links.Where(move => double.IsFinite(move.Gain)).Where((move, rank) => rank == 0 || move.Gain > 0.5 * best).Take(2)
                    .Select(move => origin.Explanation.ToggleLink(move.Item)),
                .. sensors.Where(move => move.Gain > 0.5 * best).Take(2).Select(move => origin.Explanation.ToggleSensor(move.Item)),
            ];
        }

        // Estimates are good to about a fifth, so whatever could come near the best of them is fitted.
        double least = (0.7 * best) - Judgement.AlternativeMargin - 3;
        var toSwitch = candidates.Screens ? links.Where((move, rank) => rank == 0 || move.Gain >= least).Select(move => move.Item) : Switchable;
        return
        [
            .. toSwitch.Select(origin.Explanation.ToggleLink),
            .. sensors.Where((move, rank) => rank == 0 || move.Gain >= 0.7 * least).Select(move => origin.Explanation.ToggleSensor(move.Item)),
            .. origin.Explanation.Reductions(),
        ];
    }

    /// <summary>
    /// Single changes that alone do little, at the links where the fit strains most: the pressure law of a link in service, or the
    /// balance across one that is not.
    /// </summary>
    public IReadOnlyList<Explanation> StrainedButSilent(Candidate origin)
    {
        var (fit, network) = (candidates.FitOf(origin), candidates.Network);
        return
        [
            .. Switchable.Where((link, index) => Math.Abs(Gain(link, index)) < 2 * Rule.ItemCost)
                .GroupBy(link => fit.Topology[link])
                .SelectMany(links => links.OrderByDescending(Strain).Take(4))
                .Select(origin.Explanation.ToggleLink),
        ];

        double Gain(int link, int index) => candidates.Find(origin.Explanation.ToggleLink(link)) is { } fitted
            ? origin.ChiSquare - fitted.ChiSquare
            : candidates.ScreenOf(origin).Estimates[index]?.Gain ?? 0;

        double Strain(int link) => Math.Abs(fit.Topology[link]
            ? fit.State.Multipliers[link]
            : fit.State.BalanceMultipliers[network.From[link]] - fit.State.BalanceMultipliers[network.To[link]]);
    }

    /// <summary>The sensors that look worst before any fit has bent to them.</summary>
    public IReadOnlyList<Explanation> GrossErrors(Candidate origin)
    {
        var residuals = SensorResiduals.Unbent(
            candidates.Estimator, candidates.FitOf(origin).Problem, candidates.RedundancyOf(origin), origin.Explanation.Sensors);
        var worst = Worst(residuals, origin, Rule.ItemCost).Take(origin.Explanation.Sensors.Length < MaxSensors ? MaxSensorMoves : 0).ToList();
        return [.. worst.Where(move => move.Gain > 0.7 * worst[0].Gain).Select(move => origin.Explanation.ToggleSensor(move.Item))];
    }

    /// <summary>
    /// Every sensor that could explain about as much as <paramref name="gain"/>. The meters of one balance all do, and there can be
    /// far more of them than a step of the search tries.
    /// </summary>
    public IReadOnlyList<Explanation> SensorsWorth(double gain, Candidate origin) =>
    [
        .. Worst(candidates.ResidualsOf(origin), origin, Math.Max(0.7 * (gain - Judgement.AlternativeMargin), 1))
            .Take(Judgement.MaxAlternatives + 1).Select(move => origin.Explanation.ToggleSensor(move.Item)),
    ];

    /// <summary>Every sensor that is not yet set aside, whatever its residual.</summary>
    public IEnumerable<Explanation> EverySensor(Explanation origin) => origin.Sensors.Length >= MaxSensors
        ? []
        : Enumerable.Range(0, candidates.Network.Sensors.Count).Where(candidates.Estimator.HasReadings).Except(origin.Sensors)
            .Select(origin.ToggleSensor);

    private static IEnumerable<(int Item, double Gain)> Worst(SensorResiduals residuals, Candidate origin, double least) =>
        residuals.Normalized.Select((residual, sensor) => (Item: sensor, Gain: residual * residual ?? 0))
            .Where(move => move.Gain > least && !origin.Explanation.Sensors.Contains(move.Item)).OrderByDescending(move => move.Gain);

    /// <summary>
    /// Those that could pass their threshold or have no estimate; and at the belief the best one, which gives the likelihood ratio.
    /// </summary>
    private List<(int Item, double Gain)> PromisingLinks(Candidate origin)
    {
        var estimates = candidates.ScreenOf(origin).Estimates;
        int best = origin == candidates.Belief && estimates.Length > 0 ? estimates.Index().MaxBy(entry => entry.Item?.Gain).Index : -1;
        return
        [
            .. estimates.Index().Where(entry => entry.Index == best || entry.Item is not { } estimate || CouldPass(estimate))
                .Select(entry => (Switchable[entry.Index], entry.Item?.Gain ?? double.PositiveInfinity)).OrderByDescending(move => move.Item2),
        ];

        bool CouldPass(ChangeEstimate estimate) =>
            estimate.Gain + 3 + (0.25 * estimate.Distance)
                > Math.Min(Rule.Threshold(1.5 * estimate.Distance), Rule.ItemCost - Judgement.AlternativeMargin);
    }

    private List<(int Item, double Gain)> PromisingSensors(Candidate origin)
    {
        // Beside an explanation that already fits, a sensor has to pay its full cost.
        double least = origin != candidates.Belief && candidates.PassesFitTest(origin)
            ? 0.7 * Rule.ItemCost
            : (Rule.ItemCost - Judgement.AlternativeMargin) / 2;
        return [.. Worst(candidates.ResidualsOf(origin), origin, Math.Max(least, 1)).Take(MaxSensorMoves)];
    }
}
