using MathNet.Numerics.LinearAlgebra;

namespace GasVerify.Core.Motion;

/// <summary>When a quantity left its level.</summary>
/// <param name="Scan">The first scan after it, if it lies within the course: the median of its posterior.</param>
/// <param name="Gain">What it gains on a constant in −2 ln likelihood, by the course's own scatter.</param>
/// <param name="MayPrecede">Whether it more likely came before the course, which then shows only its rise.</param>
internal readonly record struct Step(int Scan, double Gain, bool MayPrecede);

/// <summary>
/// Finds when a quantity left one level for another, from its estimates in overlapping windows. Each time and shape of a step is fitted
/// by generalised least squares and weighed by its marginal likelihood, with the scale of the noise unknown.
/// </summary>
internal static class StepFit
{
    // Keeps the overlap from being trusted to the last digit.
    private const double OwnNoise = 0.1;

    // In scans. The pressure across a shut valve rises fast while the nearest pipes fill, and then creeps with the rest of the network.
    private const double CreepLag = 40;

    // The level before a step is mostly zero. One that plainly is not costs no more than this, since a cause may also end or grow.
    private const double OtherLevelCost = 9;

    // A step up to this long before the course can still be rising in it.
    private const int EarlierScans = 15;

    // A response this close to a constant is one.
    private const double Rounding = 1e-9;

    /// <summary>A step's time constant in scans, and the height of its creep beside its own.</summary>
    private static readonly (double Lag, double Creep)[] Shapes =
        [(0, 0), (2, 0), (5, 0), (12, 0), (30, 0), (0, 0.7), (2, 0.7), (5, 0.7), (0, 2), (2, 2), (5, 2)];

    /// <summary>
    /// The shares of the noise that may come from the slopes. Those of neighbouring windows err in opposite ways, and means alike.
    /// </summary>
    private static readonly double[] SlopeShares = [0, 0.7, 1];

    /// <summary>The step in a course.</summary>
    /// <param name="values">Value k is estimated from the scans k to k + length − 1, with parabolic weights.</param>
    /// <param name="length">The scans of one window.</param>
    /// <param name="variance">The usual variance of one value, with the errors that all share.</param>
    public static Step Locate(double[] values, int length, double variance)
    {
        double[] places = [.. Enumerable.Range(0, length).Select(scan => ((scan + 0.5) / length) - 0.5)];
        double[] weights = [.. places.Select(x => 0.25 - (x * x))];
        int last = values.Length + length - 2;
        double[][] responses = Array.ConvertAll(Shapes, shape => Response(last, weights, shape.Lag, shape.Creep));
        List<(int First, double Deviance)> fits = [];
        double ofConstant = double.PositiveInfinity, ofStep = double.PositiveInfinity;
        foreach (double share in SlopeShares)
        {
            double[] byShift = [.. values.Select((_, shift) => (shift == 0 ? OwnNoise : 0)
                + ((1 - share) * Correlation(weights, shift)) + (share * Correlation(places, shift)))];
            var course = new WhitenedCourse(values, byShift, variance);
            ofConstant = Math.Min(ofConstant, course.OfConstant);
            foreach (var (first, response) in Enumerable.Range(-EarlierScans, EarlierScans + last + 1).SelectMany(first => responses.Select(response => (first, response))))
            {
                var (atBest, marginal) = course.Deviances(response.AsSpan(last - first, values.Length));
                ofStep = first > 0 ? Math.Min(ofStep, atBest) : ofStep;
                fits.Add((first, marginal));
            }
        }

        fits.RemoveAll(fit => !double.IsFinite(fit.Deviance));
        return new Step(Median(fits.FindAll(fit => fit.First > 0)), ofConstant - ofStep, MayPrecede: Median(fits) <= 0);
    }

    private static int Median(List<(int First, double Deviance)> fits)
    {
        double least = fits.Select(fit => fit.Deviance).DefaultIfEmpty().Min(), left = fits.Sum(Weight) / 2;
        return fits.OrderBy(fit => fit.First).SkipWhile(fit => (left -= Weight(fit)) > 0).Select(fit => fit.First).FirstOrDefault(1);

        double Weight((int First, double Deviance) fit) => Math.Exp((least - fit.Deviance) / 2);
    }

    private static double Correlation(double[] kernel, int shift) =>
        kernel.Skip(shift).Zip(kernel, (a, b) => a * b).Sum() / kernel.Sum(weight => weight * weight);

    /// <summary>What the windows would show of a step half a scan before scan <paramref name="lead"/>, for as many scans after it.</summary>
    private static double[] Response(int lead, double[] weights, double lag, double creep)
    {
        var ages = Enumerable.Range(-lead, (2 * lead) + EarlierScans + weights.Length).Select(scan => scan + 0.5);
        double[] course = [.. ages.Select(age => age < 0 ? 0 : 1 - Math.Exp(-age / lag) + (creep * (1 - Math.Exp(-age / CreepLag))))];
        double scale = weights.Sum() * course[^1];
        return [.. Enumerable.Range(0, (2 * lead) + EarlierScans).Select(window => Numerics.DenseVector.Dot(weights, course.AsSpan(window)) / scale)];
    }

    /// <summary>The values and a constant, turned so that their noise is white.</summary>
    private sealed class WhitenedCourse
    {
        private readonly double[][] _factor;
        private readonly double[] _level, _data;
        private readonly double _determinantLn, _levelVariance;

        public WhitenedCourse(double[] values, double[] covarianceByShift, double levelVariance)
        {
            var cholesky = Matrix<double>.Build.Dense(values.Length, values.Length, (row, column) => covarianceByShift[Math.Abs(row - column)]).Cholesky();
            (_factor, _determinantLn, _levelVariance) = (cholesky.Factor.ToRowArrays(), cholesky.DeterminantLn, levelVariance);
            (_level, _data) = (Whiten(Array.ConvertAll(values, _ => 1.0)), Whiten(values));
        }

        public double OfConstant => Deviance(Dot(_data, _data) - (Math.Pow(Dot(_level, _data), 2) / Dot(_level, _level)));

        /// <summary>−2 ln likelihood of a level plus a multiple of the response: at its best, and over all levels and multiples.</summary>
        public (double AtBest, double Marginal) Deviances(ReadOnlySpan<double> response)
        {
            double[] step = Whiten(response);
            double levels = Dot(_level, _level), mixed = Dot(_level, step), steps = Dot(step, step);
            double alongLevel = Dot(_level, _data), alongStep = Dot(step, _data), determinant = (levels * steps) - (mixed * mixed);
            if (determinant < Rounding * levels * steps)
            {
                return (double.PositiveInfinity, double.PositiveInfinity);
            }

            double level = ((steps * alongLevel) - (mixed * alongStep)) / determinant;
            double height = ((levels * alongStep) - (mixed * alongLevel)) / determinant;
            double misfit = Math.Max(Dot(_data, _data) - (level * alongLevel) - (height * alongStep), double.Epsilon);
            double spread = _levelVariance + (misfit / step.Length * steps / determinant);
            double deviance = Deviance(misfit);
            return (deviance, deviance + Math.Log(determinant) + Math.Min(level * level / spread, OtherLevelCost) + Math.Log(spread));
        }

        private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second) => Numerics.DenseVector.Dot(first, second);

        private double Deviance(double misfit) => ((_data.Length - 2) * Math.Log(Math.Max(misfit, double.Epsilon))) + _determinantLn;

        private double[] Whiten(ReadOnlySpan<double> vector)
        {
            double[] white = new double[vector.Length];
            for (int row = 0; row < white.Length; row++)
            {
                white[row] = (vector[row] - Dot(white.AsSpan(0, row), _factor[row])) / _factor[row][row];
            }

            return white;
        }
    }
}
