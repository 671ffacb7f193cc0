using MathNet.Numerics.LinearAlgebra;

namespace GasVerify.Core.Numerics;

/// <summary>The factorisation A = L Lᵀ of a symmetric matrix, of which only the lower triangle is read.</summary>
internal sealed class DenseCholesky
{
    private const double DependentPivot = 1e-14;
    private const int LanczosSteps = 24;

    private readonly DenseMatrix _lower;

    private DenseCholesky(DenseMatrix matrix) => _lower = matrix.Copy();

    private int Order => _lower.Rows;

    /// <summary>The factor, or null if the matrix is not positive definite.</summary>
    public static DenseCholesky? OfDefinite(DenseMatrix matrix)
    {
        var factor = new DenseCholesky(matrix);
        for (int row = 0; row < factor.Order; row++)
        {
            double pivot = factor.Eliminate(row);
            if (!(pivot > 0))
            {
                return null;
            }

            factor._lower[row, row] = Math.Sqrt(pivot);
        }

        return factor;
    }

    /// <summary>A row that depends on earlier ones gets an infinite pivot, so that <see cref="Solve"/> leaves its unknown at zero.</summary>
    public static DenseCholesky OfSemidefinite(DenseMatrix matrix)
    {
        var factor = new DenseCholesky(matrix);
        for (int row = 0; row < factor.Order; row++)
        {
            double pivot = factor.Eliminate(row);
            factor._lower[row, row] = pivot > DependentPivot * Math.Abs(matrix[row, row]) ? Math.Sqrt(pivot) : double.PositiveInfinity;
        }

        return factor;
    }

    public double[] Solve(ReadOnlySpan<double> rightSide)
    {
        double[] solution = [.. rightSide];
        SolveLower(solution);
        SolveUpper(solution);
        return solution;
    }

    public DenseMatrix Inverse()
    {
        var inverseLower = new DenseMatrix(Order, Order);
        for (int row = 0; row < Order; row++)
        {
            var target = inverseLower.Row(row);
            target[row] = 1 / _lower[row, row];
            for (int earlier = 0; earlier < row; earlier++)
            {
                DenseVector.Add(target[..(earlier + 1)], -_lower[row, earlier] * target[row], inverseLower.Row(earlier));
            }
        }

        return inverseLower.Transpose().Times(inverseLower);
    }

    /// <summary>
    /// Estimates the largest t for which A + t·direction is positive semidefinite, from the least eigenvalue of L⁻¹·direction·L⁻ᵀ
    /// by Lanczos's method. The estimate can be slightly too large, and is infinite if no boundary lies that way.
    /// </summary>
    public double StepToBoundary(DenseMatrix direction)
    {
        int steps = Math.Min(Order, LanczosSteps);
        var tridiagonal = Matrix<double>.Build.Dense(steps, steps);
        var previous = new double[Order];
        double[] next = [.. Enumerable.Range(1, Order).Select(index => Math.Sin(index * (double)index))];
        for (int step = 0; step < steps && Math.Sqrt(DenseVector.Dot(next, next)) is > 1e-10 and var norm; step++)
        {
            var current = new double[Order];
            DenseVector.Add(current, 1 / norm, next);
            next = Whiten(direction, current);
            tridiagonal[step, step] = DenseVector.Dot(next, current);
            DenseVector.Add(next, -tridiagonal[step, step], current);
            if (step > 0)
            {
                tridiagonal[step, step - 1] = tridiagonal[step - 1, step] = norm;
                DenseVector.Add(next, -norm, previous);
            }

            previous = current;
        }

        if (!double.IsFinite(tridiagonal.FrobeniusNorm()))
        {
            return 0;
        }

        double least = tridiagonal.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        return least < 0 ? -1 / least : double.PositiveInfinity;
    }

    /// <summary>L⁻¹·matrix·L⁻ᵀ·vector.</summary>
    private double[] Whiten(DenseMatrix matrix, double[] vector)
    {
        double[] result = [.. vector];
        SolveUpper(result);
        result = matrix.Times(result);
        SolveLower(result);
        return result;
    }

    /// <summary>Turns a row of A into that row of L up to the diagonal, and returns the square of the diagonal entry.</summary>
    private double Eliminate(int row)
    {
        var entries = _lower.Row(row)[..row];
        SolveLower(entries);
        return _lower[row, row] - DenseVector.Dot(entries, entries);
    }

    private void SolveLower(Span<double> vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            vector[row] = (vector[row] - DenseVector.Dot(vector[..row], _lower.Row(row))) / _lower[row, row];
        }
    }

    private void SolveUpper(Span<double> vector)
    {
        for (int row = Order - 1; row >= 0; row--)
        {
            vector[row] /= _lower[row, row];
            DenseVector.Add(vector[..row], -vector[row], _lower.Row(row));
        }
    }
}
