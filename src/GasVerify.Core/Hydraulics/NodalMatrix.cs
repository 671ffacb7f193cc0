using CSparse;
using CSparse.Double;
using CSparse.Ordering;
using CSparse.Storage;

namespace GasVerify.Core.Hydraulics;

/// <summary>
/// The pattern and fill-reducing ordering of the matrix that maps potentials x to each node's outflow, when an edge carries
/// a·x_from − b·x_to. An end of -1 is grounded. With positive a and b the columns are diagonally dominant, so no pivoting is needed.
/// </summary>
internal sealed class NodalMatrix
{
    // About a second for one factorisation. A square grid of 100,000 pipes stays below it, and real networks far below.
    private const long MostOperations = 1_000_000_000;

    private readonly CompressedColumnStorage<double> _pattern;
    private readonly (int FromFrom, int ToFrom, int FromTo, int ToTo)[] _slots;

    public NodalMatrix(int size, IReadOnlyList<(int From, int To)> edges)
    {
        var entries = new CoordinateStorage<double>(size, size, 4 * edges.Count);
        foreach (var (from, to) in edges)
        {
            ReadOnlySpan<(int, int)> cells = [(from, from), (to, from), (from, to), (to, to)];
            foreach (var (row, column) in cells)
            {
                if (row >= 0 && column >= 0)
                {
                    entries.At(row, column, 1);
                }
            }
        }

        _pattern = SparseMatrix.OfIndexed(entries);
        _slots = [.. edges.Select(edge =>
            (Slot(edge.From, edge.From), Slot(edge.To, edge.From), Slot(edge.From, edge.To), Slot(edge.To, edge.To)))];
        Ordering = AMD.Generate(_pattern, ColumnOrdering.MinimumDegreeAtPlusA);
        RefuseDenseFactor();
    }

    public int[] Ordering { get; }

    /// <summary>A matrix of zeros with this pattern.</summary>
    public SparseMatrix CreateMatrix() =>
        new(_pattern.RowCount, _pattern.ColumnCount, new double[_pattern.RowIndices.Length], _pattern.RowIndices, _pattern.ColumnPointers);

    public void Add(SparseMatrix matrix, int edge, double fromWeight, double toWeight)
    {
        var slots = _slots[edge];
        Add(slots.FromFrom, fromWeight);
        Add(slots.ToFrom, -fromWeight);
        Add(slots.FromTo, -toWeight);
        Add(slots.ToTo, toWeight);

        void Add(int slot, double weight)
        {
            if (slot >= 0)
            {
                matrix.Values[slot] += weight;
            }
        }
    }

    /// <summary>Walks each row's subtree of the elimination tree, summing the squared column counts of the factor as they grow.</summary>
    private void RefuseDenseFactor()
    {
        int size = _pattern.ColumnCount;
        var (position, parent, visitedBy, count) = (new int[size], new int[size], new int[size], new int[size]);
        for (int step = 0; step < size; step++)
        {
            position[Ordering[step]] = step;
        }

        long operations = 0;
        for (int row = 0; row < size; row++)
        {
            (parent[row], visitedBy[row]) = (-1, row);
            for (int entry = _pattern.ColumnPointers[Ordering[row]]; entry < _pattern.ColumnPointers[Ordering[row] + 1]; entry++)
            {
                for (int column = position[_pattern.RowIndices[entry]]; column < row && visitedBy[column] != row; column = parent[column])
                {
                    (parent[column], visitedBy[column]) = (parent[column] < 0 ? row : parent[column], row);
                    operations += 2 * count[column]++ + 1;
                }
            }

            if (operations > MostOperations)
            {
                throw new InvalidInputException("/links",
                    $"The network is too densely meshed: one factorisation is past the limit of {MostOperations} operations.",
                    InputFault.TooLarge);
            }
        }
    }

    private int Slot(int row, int column)
    {
        if (row < 0 || column < 0)
        {
            return -1;
        }

        int start = _pattern.ColumnPointers[column];
        return Array.BinarySearch(_pattern.RowIndices, start, _pattern.ColumnPointers[column + 1] - start, row);
    }
}
