using GasVerify.Core.Numerics;

namespace GasVerify.Core.Relaxation;

/// <summary>
/// The rank of the limit of an interior-point method's iterates. An eigenvalue that is zero in the limit shrinks with the duality gap,
/// and the others settle. Comparing two iterates therefore needs no threshold that depends on how the unknowns are scaled.
/// </summary>
internal sealed class RankEstimate
{
    private const double GapRatio = 1e3;
    private const double SettledShare = 0.3;

    private readonly List<(DenseMatrix Matrix, double Gap)> _iterates = [];

    /// <summary>Notes an iterate, and forgets those before the last one whose gap was much larger.</summary>
    public void Record(DenseMatrix matrix, double gap)
    {
        _iterates.RemoveRange(0, Math.Max(0, _iterates.FindLastIndex(iterate => iterate.Gap >= GapRatio * gap)));
        _iterates.Add((matrix, gap));
    }

    /// <summary>The number of independent directions in which the last iterate keeps a good share of the earlier one.</summary>
    public int Count() => _iterates.Count == 0 ? 0 : PositiveEigenvalues(_iterates[^1].Matrix.Copy().Add(-SettledShare, _iterates[0].Matrix));

    /// <summary>By Sylvester's law of inertia, symmetric elimination leaves as many positive pivots.</summary>
    private static int PositiveEigenvalues(DenseMatrix matrix)
    {
        int count = 0;
        for (int pivot = matrix.Rows - 1; pivot >= 0; pivot--)
        {
            count += matrix[pivot, pivot] > 0 ? 1 : 0;
            for (int row = 0; row < pivot && matrix[pivot, pivot] != 0; row++)
            {
                DenseVector.Add(matrix.Row(row)[..(row + 1)], -matrix[pivot, row] / matrix[pivot, pivot], matrix.Row(pivot));
            }
        }

        return count;
    }
}
