using MathNet.Numerics;

namespace GasVerify.Core.Numerics;

/// <summary>The upper tail of the chi-square distribution, with full relative accuracy however small it is.</summary>
internal static class ChiSquare
{
    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double Tail(double x, double degreesOfFreedom)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(degreesOfFreedom, 0);
        return (x / 2) switch
        {
            double.NaN => throw new ArgumentOutOfRangeException(nameof(x), x, "A chi-square must be a number."),
            <= 0 => 1,
            double.PositiveInfinity => 0,
            var half => Math.Exp(IncompleteGamma.LogUpper(degreesOfFreedom / 2, half)),
        };
    }

    /// <summary>The value that is exceeded with <paramref name="tailProbability"/>.</summary>
    public static double Quantile(double tailProbability, double degreesOfFreedom)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(degreesOfFreedom, 0);
        return tailProbability switch
        {
            0 => double.PositiveInfinity,
            1 => 0,
            > 0 and < 1 => 2 * GammaQuantile(tailProbability, degreesOfFreedom / 2),
            _ => throw new ArgumentOutOfRangeException(nameof(tailProbability), tailProbability, "A probability lies from 0 to 1."),
        };
    }

    /// <summary>Newton's method on the logarithm of the smaller tail, which is concave in ln y, so that every start converges.</summary>
    private static double GammaQuantile(double tailProbability, double a)
    {
        bool upper = tailProbability <= 0.5;
        double target = Math.Log(upper ? tailProbability : 1 - tailProbability);
        double y = FirstGuess(tailProbability, a);
        double step;
        do
        {
            double logTail = upper ? IncompleteGamma.LogUpper(a, y) : IncompleteGamma.LogLower(a, y);
            double slope = a * Math.Exp(IncompleteGamma.LogPoisson(a, y) - logTail);
            step = (target - logTail) / (upper ? -slope : slope);
            y *= Math.Exp(step);
        }
        while (Math.Abs(step) > 1e-9);

        return y;
    }

    /// <summary>Wilson and Hilferty's cube, or near zero, where that fails, the root of P(a, y) ≈ yᵃ / Γ(a + 1).</summary>
    private static double FirstGuess(double tailProbability, double a)
    {
        double z = Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * Math.Max(tailProbability, 1e-300));
        double cube = a * Math.Pow(1 - 1 / (9 * a) + z / (3 * Math.Sqrt(a)), 3);
        return Math.Max(cube, Math.Exp((Math.Log(1 - tailProbability) + SpecialFunctions.GammaLn(a + 1)) / a));
    }
}
