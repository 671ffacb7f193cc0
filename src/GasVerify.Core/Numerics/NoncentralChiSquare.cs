using MathNet.Numerics.RootFinding;

namespace GasVerify.Core.Numerics;

/// <summary>
/// The non-central chi-square distribution, accurate to 1e-8 relative in both tails. With a = dof/2, μ = λ/2 and y = x/2, a tail
/// is the Poisson(μ) mixture of the gamma tails of shape a + j at y. The smaller tail is summed, in the direction that only adds.
/// </summary>
internal static class NoncentralChiSquare
{
    private const double Negligible = 1e-18;

    /// <summary>The probability of exceeding <paramref name="x"/>: Marcum's Q of order dof/2 at (√λ, √x).</summary>
    public static double Tail(double x, double degreesOfFreedom, double noncentrality) =>
        Math.Exp(LogTail(x, degreesOfFreedom, noncentrality, upper: true));

    /// <summary>The probability of not exceeding <paramref name="x"/>.</summary>
    public static double LowerTail(double x, double degreesOfFreedom, double noncentrality) =>
        Math.Exp(LogTail(x, degreesOfFreedom, noncentrality, upper: false));

    /// <summary>The x whose <see cref="Tail"/> is <paramref name="tailProbability"/>, which lies strictly between 0 and 1.</summary>
    public static double Quantile(double tailProbability, double degreesOfFreedom, double noncentrality) =>
        SolveForX(Target.Of(tailProbability, upper: true), degreesOfFreedom, noncentrality);

    /// <summary>The x whose <see cref="LowerTail"/> is <paramref name="probability"/>, which lies strictly between 0 and 1.</summary>
    public static double LowerQuantile(double probability, double degreesOfFreedom, double noncentrality) =>
        SolveForX(Target.Of(probability, upper: false), degreesOfFreedom, noncentrality);

    /// <summary>The least non-centrality at which <paramref name="x"/> is exceeded with <paramref name="tailProbability"/> or more.</summary>
    public static double Noncentrality(double tailProbability, double x, double degreesOfFreedom) =>
        SolveForNoncentrality(Target.Of(tailProbability, upper: true), x, degreesOfFreedom);

    /// <summary>The least non-centrality at which the <see cref="LowerTail"/> is <paramref name="probability"/> or less.</summary>
    public static double LowerNoncentrality(double probability, double x, double degreesOfFreedom) =>
        SolveForNoncentrality(Target.Of(probability, upper: false), x, degreesOfFreedom);

    private static double SolveForX(Target target, double degreesOfFreedom, double noncentrality) =>
        PositiveRoot(x => -target.Excess(x, degreesOfFreedom, noncentrality), degreesOfFreedom + noncentrality);

    private static double SolveForNoncentrality(Target target, double x, double degreesOfFreedom)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(x, double.PositiveInfinity);
        return target.Excess(x, degreesOfFreedom, 0) >= 0
            ? 0
            : PositiveRoot(noncentrality => target.Excess(x, degreesOfFreedom, noncentrality), Math.Max(x - degreesOfFreedom, 1));
    }

    /// <summary>Brackets the root of a rising function around the guess, then closes in. It works on the argument's logarithm.</summary>
    private static double PositiveRoot(Func<double, double> rising, double guess)
    {
        double AtLogarithm(double logarithm) => Math.Clamp(rising(guess * Math.Exp(logarithm)), -1e6, 1e6);

        double near = 0;
        double far = AtLogarithm(0) < 0 ? 0.01 : -0.01;
        while (AtLogarithm(far) * far < 0)
        {
            (near, far) = (far, 2 * far);
        }

        return guess * Math.Exp(Brent.FindRoot(AtLogarithm, Math.Min(near, far), Math.Max(near, far), 1e-14, maxIterations: 500));
    }

    private static double LogTail(double x, double degreesOfFreedom, double noncentrality, bool upper)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(x, double.NaN);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(degreesOfFreedom, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(noncentrality, 0);

        // The variable's square root has Gaussian tails, so this far from the mean the smaller tail is below the least double.
        double distance = Math.Sqrt(Math.Max(x, 0)) - Math.Sqrt(degreesOfFreedom + noncentrality);
        var (a, mu, y) = (degreesOfFreedom / 2, noncentrality / 2, x / 2);
        bool aboveMean = y > a + mu;
        double smaller = aboveMean switch
        {
            _ when y <= 0 || !(Math.Abs(distance) < 42) => double.NegativeInfinity,
            true => mu == 0 ? IncompleteGamma.LogUpper(a, y) : LogUpperSum(a, mu, y),
            false => mu == 0 ? IncompleteGamma.LogLower(a, y) : LogLowerSum(a, mu, y),
        };
        return upper == aboveMean ? smaller : IncompleteGamma.LogComplement(smaller);
    }

    /// <summary>Sums w(j) Q(a + j, y) upward, by Q(a + j + 1, y) = Q(a + j, y) + step, in units of the first term.</summary>
    private static double LogUpperSum(double a, double mu, double y)
    {
        double j = Peak(a, mu, y);
        for (double size = 1; j > 0 && (size /= StepRatio(a, mu, y, j)) > Negligible;)
        {
            j--;
        }

        double logGamma = IncompleteGamma.LogUpper(a + j, y);
        double logFirst = IncompleteGamma.LogPoisson(j, mu) + logGamma;
        double step = Math.Exp(IncompleteGamma.LogPoisson(a + j, y) - logGamma);
        double sum = 1;
        for (double term = 1; term > Negligible * sum; sum += term)
        {
            j++;
            term = (term + step) * mu / j;
            step *= StepRatio(a, mu, y, j);
        }

        return logFirst + Math.Log(sum);
    }

    /// <summary>Sums w(j) P(a + j, y) downward, by P(a + j − 1, y) = P(a + j, y) + step, in units of the first term.</summary>
    private static double LogLowerSum(double a, double mu, double y)
    {
        double j = Peak(a, mu, y);
        for (double size = 1; (size *= StepRatio(a, mu, y, j + 1)) > Negligible;)
        {
            j++;
        }

        double logGamma = IncompleteGamma.LogLower(a + j, y);
        double logFirst = IncompleteGamma.LogPoisson(j, mu) + logGamma;
        double step = Math.Exp(IncompleteGamma.LogPoisson(a + j, y) - logGamma);
        double sum = 1;
        for (double term = 1; j > 0 && term > Negligible * sum; j--)
        {
            step /= StepRatio(a, mu, y, j);
            term = term * j / mu + step;
            sum += term;
        }

        return logFirst + Math.Log(sum);
    }

    /// <summary>The weighted step at j over the one at j − 1. From the peak toward its start, a sum's terms fall faster still.</summary>
    private static double StepRatio(double a, double mu, double y, double j) => mu / j * (y / (a + j));

    /// <summary>The j at which the weighted step is largest: j (a + j) = μ y.</summary>
    private static double Peak(double a, double mu, double y) => Math.Floor((Math.Sqrt(a * a + 4 * mu * y) - a) / 2);

    /// <summary>A probability to reach, stated for the tail in which it is at most one half and so keeps its digits.</summary>
    private readonly record struct Target(double LogProbability, bool Upper)
    {
        public static Target Of(double probability, bool upper) => probability switch
        {
            > 0 and <= 0.5 => new(Math.Log(probability), upper),
            > 0.5 and < 1 => new(Math.Log(1 - probability), !upper),
            _ => throw new ArgumentOutOfRangeException(nameof(probability), probability, "The probability must lie between 0 and 1."),
        };

        /// <summary>Positive where the upper tail is larger than the target asks.</summary>
        public double Excess(double x, double degreesOfFreedom, double noncentrality) =>
            (Upper ? 1 : -1) * (LogTail(x, degreesOfFreedom, noncentrality, Upper) - LogProbability);
    }
}
