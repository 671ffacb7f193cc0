using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;

namespace GasVerify.Core.Forecasting;

/// <summary>
/// How much the pipes' errors scatter the size of one change. With r the residuals of the believed fit and v their variances, an error δ
/// in the readings moves √λ by Σ r δ / (v √λ). The usual N(√λ, 1) holds if pipe errors move the changed network as they move the believed
/// one. They move it more where a link carries only the small difference between two routes, and less where the belief
/// blames a pipe that is out of service. So δ is taken from seeded draws of the pipes.
/// </summary>
internal sealed class PipeErrors(Network network, Scenario changed, CancellationToken cancellation)
{
    // Below this λ a change is missed nearly always, however it scatters.
    private const double Faint = 2;

    private readonly int _firstDraws = Math.Clamp(25_000 / Math.Max(network.Links.Count, 1), 6, 12);
    private readonly int _allDraws = Math.Clamp(100_000 / Math.Max(network.Links.Count, 1), 24, 200);
    private readonly List<SteadyState> _draws = [];

    public Scenario Changed => changed;

    /// <summary>Whether the first draws were not enough to rule out extra scatter.</summary>
    public bool Matter => _draws.Count > _firstDraws;

    /// <summary>The variance of √λ less 1, or 0 if the draws cannot tell it from their own error.</summary>
    /// <param name="equipped">The network with the sensors in question.</param>
    /// <param name="pulls">r / v by sensor.</param>
    /// <param name="noncentrality">λ.</param>
    /// <param name="sensorShare">The part of λ that is Σ r² / v.</param>
    public double ExcessVariance(Network equipped, double[] pulls, double noncentrality, double sensorShare)
    {
        double excess = network.HasTolerances && noncentrality >= Faint ? Excess(_firstDraws) : 0;
        if (excess < 0.1)
        {
            // The error of a variance shrinks with it, so few draws show a clear deficit.
            return excess < -0.1 && excess < -(1 - sensorShare) / 2 ? excess : 0;
        }

        // More draws are costly, and pointless where the change stays twelve deviations above any threshold.
        if (Math.Sqrt(noncentrality) > 8 + (12 * Math.Sqrt(1 + excess)))
        {
            return 0;
        }

        excess = Excess(_allDraws);
        return excess > 0.1 + (3 * (1 - sensorShare) * Math.Sqrt(2.0 / _allDraws)) ? excess : 0;

        double Excess(int draws)
        {
            while (_draws.Count < draws)
            {
                _draws.Add(changed.DrawState(new SeededRandom(0, _draws.Count), cancellation));
            }

            double shifts = _draws.Take(draws).Where(state => state.Feasible).Select(state => Math.Pow(Shift(state), 2)).DefaultIfEmpty().Average();
            return sensorShare + (shifts / noncentrality) - 1;
        }

        double Shift(SteadyState state) => pulls.Select((pull, sensor) =>
            pull == 0 ? 0 : pull * (state.TrueValue(equipped, sensor) - changed.Nominal.TrueValue(equipped, sensor))).Sum();
    }
}
