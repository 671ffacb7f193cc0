using GasVerify.Core.Numerics;

namespace GasVerify.Core.Relaxation;

/// <summary>Why the semidefinite solver stopped.</summary>
internal enum SemidefiniteOutcome
{
    /// <summary>The constraints hold and the duality gap is closed.</summary>
    Converged,

    /// <summary>The gap was still open at the last iteration allowed.</summary>
    IterationLimit,

    /// <summary>The steps gain nothing: rounding has taken over, or the program has no optimum.</summary>
    Stalled,
}

/// <param name="Outcome">Why the solver stopped.</param>
/// <param name="LowerBound">The best bᵀy at a dual feasible point, or −∞. It holds whatever the outcome.</param>
/// <param name="Rank">The numerical rank of the optimal X. It means nothing without convergence.</param>
/// <param name="Iterations">The steps taken.</param>
internal sealed record SemidefiniteSolution(SemidefiniteOutcome Outcome, double LowerBound, RankEstimate Rank, int Iterations);

/// <summary>
/// A primal-dual interior-point method: Mehrotra's predictor and corrector along the HKM direction, which linearises X S = μ I.
/// Neither side starts feasible. X breaks the constraints, and S = C − Σ yᵢ Aᵢ + θ I has a shift θ that falls to zero with μ.
/// </summary>
internal sealed class SemidefiniteSolver
{
    private const int DefaultIterationLimit = 120;
    private const double StartingPrimal = 1e3;
    private const double ShortestStep = 1e-8;

    // A shift that falls as fast as μ keeps X bounded where nothing determines it; a little faster, and the dual turns feasible in time.
    private const double ShiftExponent = 1.5;

    private readonly SemidefiniteProgram _program;
    private Interior _primal;
    private Interior _slack;
    private double[] _multipliers;
    private double _shift;

    private SemidefiniteSolver(SemidefiniteProgram program)
    {
        _program = program;
        _multipliers = new double[program.Constraints.Length];
        _shift = 1 + 2 * Math.Sqrt(program.Cost.Dot(program.Cost));
        _slack = SlackAt(_multipliers, _shift) ?? throw new ArgumentException("The cost must be finite.", nameof(program));
        _primal = Interior.Of(Identity(StartingPrimal))!;
    }

    private double Complementarity => _primal.Matrix.Dot(_slack.Matrix);

    public static SemidefiniteSolution Solve(
        SemidefiniteProgram program, int iterationLimit = DefaultIterationLimit, CancellationToken cancellation = default) =>
        new SemidefiniteSolver(program).Run(iterationLimit, cancellation);

    private SemidefiniteSolution Run(int iterationLimit, CancellationToken cancellation)
    {
        var progress = new SemidefiniteProgress();
        while (progress.Iterations < iterationLimit)
        {
            cancellation.ThrowIfCancellationRequested();
            var system = Linearise();
            var predictor = Predict(system);
            var corrector = Correct(system, predictor);
            if (!TryAdvance(corrector))
            {
                return progress.Conclude(SemidefiniteOutcome.Stalled);
            }

            progress.Record(_primal.Matrix, _program.Cost.Dot(_primal.Matrix), ProvenBound(), Complementarity, Infeasibility());
            if (progress.IsOver)
            {
                return progress.Conclude(SemidefiniteOutcome.Stalled);
            }
        }

        return progress.Conclude(SemidefiniteOutcome.IterationLimit);
    }

    private NewtonSystem Linearise()
    {
        var inverseSlack = _slack.Factor.Inverse();
        var schur = DenseCholesky.OfSemidefinite(_program.SchurComplement(_primal.Matrix, inverseSlack));
        return new NewtonSystem(inverseSlack, schur, _program.Measure(_primal.Matrix.Times(inverseSlack)));
    }

    /// <summary>Aims straight at μ = 0 and θ = 0.</summary>
    private Step Predict(NewtonSystem system) => Direction(system, Identity(0), -_shift);

    /// <summary>Aims at σμ, and makes up for the predictor's second-order term. The further the predictor gets, the smaller is σ.</summary>
    private Step Correct(NewtonSystem system, Step predictor)
    {
        var (primalLength, dualLength) = (Math.Min(1, predictor.PrimalRoom), Math.Min(1, predictor.DualRoom));
        var primal = _primal.Matrix.Copy().Add(primalLength, predictor.Primal);
        var slack = _slack.Matrix.Copy().Add(dualLength, predictor.Slack);
        double exponent = Math.Max(1, 3 * Math.Pow(Math.Min(primalLength, dualLength), 2));
        double centring = Math.Pow(Math.Clamp(primal.Dot(slack) / Complementarity, 0, 1), exponent);
        var target = Identity(centring * Complementarity / _program.Order).Add(-1, predictor.Primal.Times(predictor.Slack));
        return Direction(system, target.Times(system.InverseSlack), (Math.Pow(centring, ShiftExponent) - 1) * _shift);
    }

    /// <summary>Solves X + ΔX = target − X ΔS S⁻¹ with ΔS = Δθ I − Σ Δyᵢ Aᵢ, so that X + ΔX meets the constraints.</summary>
    private Step Direction(NewtonSystem system, DenseMatrix target, double shift)
    {
        double[] shortfall = [.. _program.RightSides];
        DenseVector.Add(shortfall, -1, _program.Measure(target));
        DenseVector.Add(shortfall, shift, system.ShiftResponse);
        double[] multipliers = system.Schur.Solve(shortfall);
        var slack = _program.SlackChange(multipliers).AddToDiagonal(shift);
        var primal = target.Add(-1, _primal.Matrix.Times(slack).Times(system.InverseSlack)).Symmetrise().Add(-1, _primal.Matrix);
        return new Step(primal, multipliers, shift, slack, _primal.Factor.StepToBoundary(primal), _slack.Factor.StepToBoundary(slack));
    }

    /// <summary>Goes most of the way to the boundary of the cone, and backs off if a factorisation shows that to be too far.</summary>
    private bool TryAdvance(Step step)
    {
        double fraction = 0.9 + 0.08 * Math.Min(1, Math.Min(step.PrimalRoom, step.DualRoom));
        var (primalLength, dualLength) = (Math.Min(1, fraction * step.PrimalRoom), Math.Min(1, fraction * step.DualRoom));
        while (Math.Max(primalLength, dualLength) > ShortestStep)
        {
            double[] multipliers = [.. _multipliers];
            DenseVector.Add(multipliers, dualLength, step.Multipliers);
            double shift = _shift + dualLength * step.Shift;
            if (Interior.Of(_primal.Matrix.Copy().Add(primalLength, step.Primal)) is { } primal && SlackAt(multipliers, shift) is { } slack)
            {
                (_primal, _slack, _multipliers, _shift) = (primal, slack, multipliers, shift);
                return true;
            }

            (primalLength, dualLength) = (0.7 * primalLength, 0.7 * dualLength);
        }

        return false;
    }

    /// <summary>bᵀy, which bounds the optimum from below only if the slack is positive definite without its shift.</summary>
    private double ProvenBound() =>
        SlackAt(_multipliers, 0) is null ? double.NegativeInfinity : DenseVector.Dot(_program.RightSides, _multipliers);

    private double Infeasibility() =>
        _program.Measure(_primal.Matrix).Zip(_program.RightSides, (left, right) => Math.Abs(left - right) / (1 + Math.Abs(right))).Max();

    private Interior? SlackAt(double[] multipliers, double shift) =>
        Interior.Of(_program.SlackChange(multipliers).Add(1, _program.Cost).AddToDiagonal(shift));

    private DenseMatrix Identity(double multiple) => new DenseMatrix(_program.Order, _program.Order).AddToDiagonal(multiple);

    /// <summary>A positive definite matrix with the factor that proves it so.</summary>
    private sealed record Interior(DenseMatrix Matrix, DenseCholesky Factor)
    {
        public static Interior? Of(DenseMatrix matrix) => DenseCholesky.OfDefinite(matrix) is { } factor ? new(matrix, factor) : null;
    }

    /// <summary>S⁻¹, the factor of the Schur complement, and each ⟨Aᵢ, X S⁻¹⟩.</summary>
    private sealed record NewtonSystem(DenseMatrix InverseSlack, DenseCholesky Schur, double[] ShiftResponse);

    /// <summary>ΔX, Δy, Δθ and ΔS, with the multiples of ΔX and ΔS that reach the boundary of the cone.</summary>
    private sealed record Step(DenseMatrix Primal, double[] Multipliers, double Shift, DenseMatrix Slack, double PrimalRoom, double DualRoom);
}
