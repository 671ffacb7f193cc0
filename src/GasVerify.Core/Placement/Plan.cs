using GasVerify.Core.Networks;

namespace GasVerify.Core.Placement;

/// <summary>Carries out one checked request, and puts the outcome in words.</summary>
internal sealed class Plan(SensorPool pool, PlacementRequest request, IProgress<double>? progress, CancellationToken cancellation)
{
    private readonly RankCondition _condition = new(pool.Network);

    private Network Network => pool.Network;

    public PlacementResult ForObservability()
    {
        cancellation.ThrowIfCancellationRequested();
        var (chosen, undetermined) = _condition.Cheapest(pool.Kept, pool.Candidates, pool.Cost);
        var problem = request.Samples is null ? null : new DetectionProblem(pool, request, progress, cancellation);
        var detection = problem is null ? null : Describe(problem, ForEachChange(index => problem.Forecast(problem.Changes[index], chosen)));
        string[] blindSpots = detection is null ? FindTraceless(chosen) : BlindAmong(detection);
        string[] warnings = blindSpots.Length == 0 ? [] :
        [
            $"Observability does not make changes visible: these sensors miss a change of {Phrases.List(blindSpots)}. "
                + "The detectable goal chooses sensors for that.",
        ];
        return new PlacementResult
        {
            Sensors = IdsOf(chosen),
            Cost = pool.Cost(chosen),
            Optimal = undetermined.IsEmpty,
            BlindSpots = blindSpots,
            Observable = undetermined.IsEmpty,
            Undetermined = undetermined.IsEmpty ? null : undetermined,
            Detection = detection,
            Summary = undetermined.IsEmpty
                ? $"The network is observable with {Purchase(chosen)}."
                : "The candidates cannot make the network observable: with every switchable link out of service, nothing determines "
                    + $"{InWords(undetermined)}. It comes as near as they allow with {Purchase(chosen)}.",
            Warnings = [.. warnings, .. WarningsAbout(problem)],
        };
    }

    public PlacementResult ForDetection()
    {
        var problem = new DetectionProblem(pool, request, progress, cancellation);
        var (chosen, forecasts) = new CoverSearch(pool, problem, progress).Run();
        var detection = Describe(problem, forecasts);
        string[] blindSpots = BlindAmong(detection);
        return new PlacementResult
        {
            Sensors = IdsOf(chosen),
            Cost = pool.Cost(chosen),
            Optimal = pool.Cost(chosen) == 0 && blindSpots.Length == 0,
            BlindSpots = blindSpots,
            Observable = _condition.Holds([.. pool.Kept, .. chosen]),
            Detection = detection,
            Summary = SummarizeDetection(chosen, blindSpots),
            Warnings = [.. WarningsAbout(problem)],
        };
    }

    private static string[] BlindAmong(LinkDetection[] detection) => [.. detection.Where(link => link.Reason is not null).Select(link => link.Link)];

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string InWords(Quantities quantities) => string.Join(", or ",
        new (string Words, IReadOnlyList<string> Ids)[] { ("pressure at", quantities.Pressures), ("flow in", quantities.Flows) }
            .Where(kind => kind.Ids.Count > 0)
            .Select(kind => $"the {kind.Words} {Phrases.List(kind.Ids)}"));

    private string SummarizeDetection(int[] chosen, string[] blindSpots)
    {
        int changes = Network.SwitchableLinks.Length;
        string target = FormattableString.Invariant($"{request.DetectionProbability} at {Count(request.Samples!.Value, "sample")}");
        return changes == 0
            ? "The network has no switchable links, so there is no change to detect."
            : $"With {Purchase(chosen)}, detection reaches {target} for {changes - blindSpots.Length} of {Count(changes, "single change")}."
                + (blindSpots.Length == 0 ? "" : $" Blind spots: {Phrases.List(blindSpots)}.");
    }

    private IEnumerable<string> WarningsAbout(DetectionProblem? problem)
    {
        if (problem?.BelievedState.Reason is { } reason)
        {
            yield return $"The believed topology itself has no steady state at this operating point. {reason}";
        }

        string[] infeasible = [.. (problem?.Changes ?? []).Where(change => !change.State.Feasible).Select(change => Network.Links[change.Link].Id)];
        if (infeasible.Length > 0)
        {
            yield return $"A change of these links has no steady state to forecast, so they count as blind spots: {Phrases.List(infeasible)}.";
        }
    }

    private LinkDetection[] Describe(DetectionProblem problem, double?[] forecasts) =>
    [
        .. problem.Changes.Zip(forecasts, (change, probability) => new LinkDetection(Network.Links[change.Link].Id, probability, probability switch
        {
            _ when change.State.Reason is { } reason => $"This change has no steady state. {reason}",
            null => "The believed topology could not be fitted to this change's readings, so a verification may be inconclusive.",
            _ when probability >= problem.Target => null,
            _ when request.Goal == PlacementGoal.Detectable => "Even all candidates together do not bring this change to the target.",
            _ => "These sensors do not bring this change to the target.",
        })),
    ];

    private string[] FindTraceless(int[] chosen)
    {
        var traces = new Traces(Network, Network.Apply(request.Believed, Network.Topology), [.. pool.Kept, .. chosen]);
        bool[] shows = ForEachChange(index => traces.IsLeftBy(Network.SwitchableLinks[index]));
        return [.. Network.SwitchableLinks.Where((_, index) => !shows[index]).Select(link => Network.Links[link].Id)];
    }

    private T[] ForEachChange<T>(Func<int, T> assess)
    {
        var results = new T[Network.SwitchableLinks.Length];
        for (int index = 0; index < results.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(0.05 + (0.95 * index / results.Length));
            results[index] = assess(index);
        }

        return results;
    }

    private string[] IdsOf(int[] chosen) => [.. chosen.Order().Select(sensor => Network.Sensors[sensor].Id)];

    private string Purchase(int[] chosen) =>
        chosen.Length == 0 ? "no new sensor" : $"{Count(chosen.Length, "new sensor")} at a cost of {Phrases.Number(pool.Cost(chosen))}";
}
