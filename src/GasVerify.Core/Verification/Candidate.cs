using GasVerify.Core.Estimation;
using GasVerify.Core.Screening;

namespace GasVerify.Core.Verification;

/// <summary>An explanation that has been fitted, and what has since been worked out about it.</summary>
internal sealed class Candidate(Explanation explanation, Fit? start, FitAttempt attempt)
{
    public Explanation Explanation => explanation;

    /// <summary>The fit that this one started from, if any.</summary>
    public Fit? Start => start;

    public int Steps { get; } = attempt.Steps;

    public FitOutcome Outcome { get; private set; } = attempt.Outcome;

    /// <summary>Of the Newton fit; infinite unless it converged.</summary>
    public double ChiSquare { get; private set; } = attempt.ChiSquare;

    /// <summary>Null if it did not converge, or was dropped to save memory: see <see cref="CandidateSet.FitOf"/>.</summary>
    public Fit? Fit { get; set; } = attempt.Fit;

    public bool IsRefined { get; set; }

    public Redundancy? Redundancy { get; set; }

    public SensorResiduals? Residuals { get; set; }

    public ChangeScreen? Screen { get; set; }

    /// <summary>Takes the outcome of another start if it is lower, and returns whether it was.</summary>
    public bool Improve(FitAttempt other)
    {
        if (!(other.ChiSquare < ChiSquare - 0.01))
        {
            return false;
        }

        (Outcome, ChiSquare, Fit) = (other.Outcome, other.ChiSquare, other.Fit);
        (IsRefined, Residuals, Screen) = (false, null, null);
        return true;
    }
}
