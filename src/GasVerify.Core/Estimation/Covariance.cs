using GasVerify.Core.Networks;
using GasVerify.Core.Numerics;

namespace GasVerify.Core.Estimation;

/// <summary>
/// The variance of each estimated quantity, in scaled units: the diagonal of the constrained Cramér-Rao bound U (Uᵀ J U)⁻¹ Uᵀ,
/// which is the leading block of the inverse Gauss-Newton matrix. An undetermined quantity gets a huge variance, not an error.
/// </summary>
internal sealed class Covariance
{
    private readonly double[] _pressures;
    private readonly double[] _injections;
    private readonly double[] _flows;

    public Covariance(FitProblem problem, FitState state)
    {
        var graph = problem.Graph;
        (_pressures, _injections, _flows) = (new double[graph.Nodes], new double[graph.Nodes], new double[graph.Links]);
        var regularization = problem.Targets.Regularization;
        using var lease = graph.Solvers.Borrow();
        var step = lease.Item.Step;
        lease.Item.Point.Load(problem, state);
        step.Linearize(problem, lease.Item.Point, Curvature.None);
        step.System.Invert();
        for (int node = 0; node < graph.Nodes; node++)
        {
            // δp = δu / 2p, and an injection moves by its variance times μ.
            var inverse = step.System.InverseAt(node);
            var variance = new Block(0, 0, 0, regularization.InjectionVariance(problem.Targets.Injections[node]));
            _pressures[node] = problem.FixedSquares[node] > 0 ? 0 : inverse.M00 / (4 * Math.Max(state.Squares[node], 1e-12));
            _injections[node] = problem.Targets.IsJunction(node) ? 0 : (variance + (variance * inverse * variance)).M11;
        }

        for (int link = 0; link < graph.Links; link++)
        {
            if (problem.Roles[link] != LinkRole.Idle)
            {
                var admittance = step.Admittance(link);
                _flows[link] = ((admittance * step.System.InverseAcross(link, problem.Laws[link].Alpha) * admittance) - admittance).M11;
            }
        }
    }

    public double Variance(SensorKind kind, int at) =>
        Math.Max((kind == SensorKind.Pressure ? _pressures : kind == SensorKind.Flow ? _flows : _injections)[at], 0);
}
