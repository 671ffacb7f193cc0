using GasVerify.Core.Hydraulics;

namespace GasVerify.Core.Forecasting;

/// <summary>
/// How far the pipes' tolerances move each link's flow. A forecast takes a change's size from the stated coefficients, which misleads
/// where the link carries only the small difference between two routes.
/// </summary>
internal static class FlowScatter
{
    private const int Draws = 24;

    /// <summary>By link, the root mean square departure of its flow from the nominal one, as a share of that; 0 where there is no flow.</summary>
    public static double[] Of(Scenario scenario, CancellationToken cancellation)
    {
        var random = new SeededRandom(0);
        SteadyState[] states = [.. Enumerable.Range(0, Draws).Select(_ => scenario.DrawState(random, cancellation)).Where(state => state.Feasible)];
        return
        [
            .. scenario.Nominal.Flows.Select((flow, link) => flow == 0 || states.Length == 0
                ? 0
                : Math.Sqrt(states.Average(state => Math.Pow((state.Flows[link] / flow) - 1, 2)))),
        ];
    }
}
