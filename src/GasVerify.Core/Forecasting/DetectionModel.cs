using GasVerify.Core.Numerics;
using GasVerify.Core.Verification;
using MathNet.Numerics.Distributions;

namespace GasVerify.Core.Forecasting;

/// <summary>
/// How often the <see cref="DecisionRule"/> rejects a belief at non-centrality λ. The actual topology lowers χ² by about N(λ, 4λ),
/// which passes the threshold with probability Φ((λ − t(s)) / 2√λ). The fit test sees a non-central chi-square. The larger of the
/// two counts, so a change that leaves no trace is still "detected" at the fit test's false-alarm level.
/// </summary>
internal sealed class DetectionModel(DecisionRule rule, int degreesOfFreedom, int changedLinks)
{
    private readonly double _critical = degreesOfFreedom > 0 ? ChiSquare.Quantile(rule.FitTestLevel, degreesOfFreedom) : 0;

    /// <summary>Without redundancy every verdict is inconclusive.</summary>
    public bool CanDecide => degreesOfFreedom > 0;

    /// <summary>It rises with both arguments, so a separation of 0 gives a lower bound.</summary>
    public double Probability(double noncentrality, double separation) => CanDecide
        ? Math.Max(RatioTest(noncentrality, separation), NoncentralChiSquare.Tail(_critical, degreesOfFreedom, noncentrality))
        : 0;

    /// <summary>The separation lies from 0 to λ. Where both ends give the same probability, it need not be fitted.</summary>
    public bool DependsOnSeparation(double noncentrality) => RatioTest(noncentrality, 0) < RatioTest(noncentrality, noncentrality);

    private double RatioTest(double noncentrality, double separation) => noncentrality > 0
        ? Normal.CDF(0, 1, (noncentrality - rule.Threshold(Math.Min(separation, noncentrality), changedLinks)) / (2 * Math.Sqrt(noncentrality)))
        : 0;
}
