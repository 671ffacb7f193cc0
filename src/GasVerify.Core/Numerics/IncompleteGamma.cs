using MathNet.Numerics;

namespace GasVerify.Core.Numerics;

/// <summary>
/// The regularised incomplete gamma functions P(a, y) and Q(a, y) = 1 − P(a, y), as logarithms. Math.NET's lose a·ln a
/// units in the last place and underflow, and the non-central chi-square can afford neither.
/// </summary>
internal static class IncompleteGamma
{
    private const double Negligible = 1e-17;

    /// <summary>ln Q(a, y), for positive and finite arguments.</summary>
    public static double LogUpper(double a, double y) => y < a + 1
        ? LogComplement(LogLower(a, y))
        : LogPoisson(a, y) + Math.Log(a * ContinuedFraction(a, y));

    /// <summary>ln P(a, y), for positive and finite arguments.</summary>
    public static double LogLower(double a, double y) => y < a + 1
        ? LogPoisson(a, y) + Math.Log(Series(a, y))
        : LogComplement(LogUpper(a, y));

    /// <summary>ln(yᵃ e⁻ʸ / Γ(a + 1)): a Poisson probability, and the step Q(a + 1, y) − Q(a, y).</summary>
    public static double LogPoisson(double a, double y)
    {
        if (a < 30)
        {
            return a * Math.Log(y) - y - SpecialFunctions.GammaLn(a + 1);
        }

        // With Stirling's series the large terms cancel on paper instead of in the arithmetic.
        double inverseSquare = 1 / (a * a);
        double stirling = (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - inverseSquare / 1680) * inverseSquare) * inverseSquare) / a;
        return -Deviance(a, y) - stirling - 0.5 * Math.Log(2 * Math.PI * a);
    }

    /// <summary>ln(1 − p) from ln p.</summary>
    public static double LogComplement(double logProbability) => SpecialFunctions.Log1p(-Math.Exp(logProbability));

    /// <summary>a ln(a / y) + y − a. Near a = y it is (a − y) v + 2a (v³/3 + v⁵/5 + …) with v = (a − y) / (a + y).</summary>
    private static double Deviance(double a, double y)
    {
        double v = (a - y) / (a + y);
        if (Math.Abs(v) > 0.2)
        {
            return a * (Math.Log(a) - Math.Log(y)) + y - a;
        }

        double sum = (a - y) * v;
        double power = 2 * a * v;
        for (int exponent = 3; Math.Abs(power) > Negligible * sum; exponent += 2)
        {
            power *= v * v;
            sum += power / exponent;
        }

        return sum;
    }

    /// <summary>1 + y / (a + 1) + y² / ((a + 1)(a + 2)) + …</summary>
    private static double Series(double a, double y)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > Negligible * sum; k++)
        {
            term *= y / (a + k);
            sum += term;
        }

        return sum;
    }

    /// <summary>Legendre's fraction for Γ(a, y) eʸ y⁻ᵃ, by Lentz's method. No denominator vanishes for y ≥ a + 1.</summary>
    private static double ContinuedFraction(double a, double y)
    {
        double denominator = y + 1 - a;
        double forward = double.PositiveInfinity;
        double backward = denominator;
        double value = 1 / denominator;
        for (int k = 1; Math.Abs(forward / backward - 1) > 1e-15; k++)
        {
            double numerator = k * (a - k);
            denominator += 2;
            forward = denominator + numerator / forward;
            backward = denominator + numerator / backward;
            value *= forward / backward;
        }

        return value;
    }
}
