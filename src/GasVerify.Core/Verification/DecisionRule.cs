using GasVerify.Core.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GasVerify.Core.Verification;

/// <summary>
/// Shares the false-alarm probability P between the fit test (0.1 P) and the likelihood ratio tests of K switchable links.
/// Under the belief, a candidate at separation s lowers χ² by D ~ N(−s, 4s), so D exceeds 2z√s − s with probability Φ(−z).
/// </summary>
internal sealed class DecisionRule
{
    private const double BlindBelow = 0.9;

    private readonly double _falseAlarmProbability;
    private readonly int _switchableLinks;

    public DecisionRule(double falseAlarmProbability, int switchableLinks)
    {
        (_falseAlarmProbability, _switchableLinks) = (falseAlarmProbability, switchableLinks);
        FitTestLevel = switchableLinks == 0 ? falseAlarmProbability : 0.1 * falseAlarmProbability;
        Z = QuantileAmong(switchableLinks);
        double margin = Normal.InvCDF(0, 1, BlindBelow);
        VisibleSeparation = Math.Pow(margin + Math.Max(Z, margin), 2);
    }

    public double FitTestLevel { get; }

    /// <summary>The normal quantile at 0.9 P / 2K.</summary>
    public double Z { get; }

    /// <summary>z², the chi-square that each changed link or discarded sensor of an explanation costs.</summary>
    public double ItemCost => Z * Z;

    /// <summary>The separation s from which Φ((s − t(s)) / 2√s) is at least 0.9. A link below it is a blind spot.</summary>
    public double VisibleSeparation { get; }

    /// <summary>The normal quantile that shares 0.9 P among both tails of so many tests.</summary>
    public double QuantileAmong(double tests) => -Normal.InvCDF(0, 1, 0.45 * _falseAlarmProbability / Math.Clamp(tests, 1, 1e200));

    public bool FitTestRejects(double chiSquare, int degreesOfFreedom) =>
        degreesOfFreedom > 0 && chiSquare > degreesOfFreedom / 4.0 && ChiSquare.Tail(chiSquare, degreesOfFreedom) < FitTestLevel;

    /// <summary>
    /// t(s), the fall in χ² past which a candidate rejects the belief. Where the sets of so many <paramref name="changes"/>
    /// outnumber 2K, z grows with them; otherwise chance gains at many faint links would add up to an alarm.
    /// </summary>
    public double Threshold(double separation, int changes = 1)
    {
        double z = changes == 1 ? Z : QuantileAmong(Math.Max(_switchableLinks, SpecialFunctions.Binomial(_switchableLinks, changes) / 2));
        double excess = Math.Max(Math.Sqrt(separation) - z, 0);
        return Math.Max((z * z) - (excess * excess), 0);
    }
}
