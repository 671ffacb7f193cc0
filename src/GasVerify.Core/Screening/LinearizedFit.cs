using GasVerify.Core.Estimation;
using GasVerify.Core.Numerics;

namespace GasVerify.Core.Screening;

/// <summary>The Gauss-Newton model of a fit, factorised once for all of its single changes.</summary>
internal sealed class LinearizedFit
{
    private readonly NewtonStep _step;

    public LinearizedFit(Fit fit)
    {
        Fit = fit;

        // A change can make a redundant law binding, so none is left out here.
        var problem = fit.Problem with { Roles = [.. fit.Problem.Laws.Select((law, link) => LinkRoles.Plain(law, fit.Topology[link]))] };
        var point = new Iterate(problem.Graph);
        point.Load(problem, fit.State);
        _step = new NewtonStep(problem.Graph);
        _step.Linearize(problem, point, Curvature.None);
    }

    public Fit Fit { get; }

    public BlockMatrix Factorization => _step.System.Matrix;

    /// <summary>The admittance of a link in service.</summary>
    public Block Admittance(int link) => _step.Admittance(link);
}
