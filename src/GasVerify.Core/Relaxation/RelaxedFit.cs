using GasVerify.Core.Networks;
using GasVerify.Core.Readings;

namespace GasVerify.Core.Relaxation;

/// <summary>The optimum of a fit's semidefinite relaxation.</summary>
/// <param name="Value">A lower bound on the sensors' chi-square for the given flow directions and laws, even without convergence.</param>
/// <param name="Converged">Whether the bound is the relaxed optimum.</param>
/// <param name="Rank">The numerical rank of the optimum: 1 if the relaxation is tight and the sensors determine every flow.</param>
/// <param name="Iterations">The solver's steps.</param>
internal sealed record RelaxedFit(double Value, bool Converged, int Rank, int Iterations)
{
    /// <summary>
    /// Relaxes the fit around a state that obeys the <paramref name="laws"/>, normally the Newton fit, which supplies the flow
    /// directions. The laws' coefficients are taken as exact: the caller folds each fitted κ into them, and adds its cost.
    /// </summary>
    public static RelaxedFit Solve(
        Network network, Topology topology, Observations observations, LinkLaw[] laws, double[] pressures, double[] flows,
        CancellationToken cancellation = default)
    {
        var lifted = new LiftedFit(network, topology, observations, laws, pressures, flows);
        var solution = SemidefiniteSolver.Solve(lifted.Program, cancellation: cancellation);
        return new RelaxedFit(
            Math.Max(0, solution.LowerBound - LiftedFit.Anchoring), solution.Outcome == SemidefiniteOutcome.Converged,
            solution.Rank.Count(lifted.UnmeasuredPressures), solution.Iterations);
    }
}
