namespace GasVerify.Core.Numerics;

/// <summary>
/// Sparse Gaussian elimination over the integers modulo the prime 2⁶¹ − 1. There is no rounding, so a rank needs no threshold.
/// A matrix whose free parameters are drawn at random has its generic rank, but for a chance of about its size in 2⁶¹.
/// </summary>
internal sealed class ModularElimination(int columns)
{
    public const ulong Prime = (1UL << 61) - 1;

    private const int Crowd = 8;

    private readonly List<(int Column, ulong Value)> _entries = new(8 * columns);
    private readonly List<Row> _rows = new(columns);
    private readonly List<(int Row, ulong Factor, int Pivot, ulong PivotFactor)> _operations = new(2 * columns);
    private readonly int[] _pivots = new int[columns];
    private ulong _seed;

    public static ulong Negate(ulong value) => value == 0 ? 0 : Prime - value;

    public static ulong Add(ulong a, ulong b) => a + b >= Prime ? a + b - Prime : a + b;

    public static ulong Multiply(ulong a, ulong b)
    {
        ulong high = Math.BigMul(a, b, out ulong low);
        return Add((high << 3) | (low >> 61), low & Prime);
    }

    /// <summary>The next non-zero element of a fixed pseudo-random sequence.</summary>
    public ulong NextRandom() => 1 + (SplitMix64.Next(ref _seed) % (Prime - 1));

    /// <summary>
    /// Adds a row of non-zero entries in distinct columns, and returns its index. A row is only ever reduced by rows of its own tier or a
    /// lower one. So the rows of tier 0 that end as pivots are a basis of that tier alone, and a row that has a tier to itself ends as
    /// dependent exactly if the lower tiers span it.
    /// </summary>
    public int AddRow(Span<(int Column, ulong Value)> entries, int tier)
    {
        entries.Sort(static (a, b) => a.Column - b.Column);
        _rows.Add(new Row(_entries.Count, entries.Length, tier));
        _entries.AddRange(entries);
        return _rows.Count - 1;
    }

    /// <summary>Eliminates the columns in ascending order.</summary>
    public void Eliminate()
    {
        // Each row waits in the list of its leading column.
        int[] first = new int[columns], next = new int[_rows.Count];
        Array.Fill(first, -1);
        for (int row = 0; row < _rows.Count; row++)
        {
            Enlist(row);
        }

        var reduced = new List<int>();
        for (int column = 0; column < columns; column++)
        {
            int pivot = first[column];
            for (int row = pivot; row >= 0; row = next[row])
            {
                pivot = _rows[row].Precedes(_rows[pivot]) ? row : pivot;
            }

            _pivots[column] = pivot;
            for (int row = first[column]; row >= 0; row = next[row])
            {
                if (row != pivot)
                {
                    Reduce(row, pivot);
                    reduced.Add(row);
                }
            }

            if (reduced.Count > Crowd)
            {
                ReduceAmong(reduced);
            }

            foreach (int row in reduced)
            {
                Enlist(row);
            }

            reduced.Clear();
        }

        void Enlist(int row)
        {
            if (_rows[row].Length > 0)
            {
                int column = _entries[_rows[row].Start].Column;
                (next[row], first[column]) = (first[column], row);
            }
        }
    }

    /// <summary>Whether the elimination reduced the row to nothing.</summary>
    public bool IsDependent(int row) => _rows[row].Length == 0;

    /// <summary>A random x with A x = 0. A linear form of x is zero exactly if the rows determine it.</summary>
    public ulong[] RandomNullVector()
    {
        ulong[] inverses = InvertPivots(), vector = new ulong[columns];
        for (int column = columns - 1; column >= 0; column--)
        {
            if (_pivots[column] < 0)
            {
                vector[column] = NextRandom();
                continue;
            }

            var row = _rows[_pivots[column]];
            ulong sum = 0;
            for (int entry = row.Start + 1; entry < row.Start + row.Length; entry++)
            {
                sum = Add(sum, Multiply(_entries[entry].Value, vector[_entries[entry].Column]));
            }

            vector[column] = Multiply(Negate(sum), inverses[column]);
        }

        return vector;
    }

    /// <summary>A random y with yᵀA = 0. It is zero exactly in the rows that no others can replace.</summary>
    public ulong[] RandomDependency()
    {
        ulong[] weights = [.. _rows.Select(row => row.Length == 0 ? NextRandom() : 0)];
        for (int index = _operations.Count - 1; index >= 0; index--)
        {
            var (row, factor, pivot, pivotFactor) = _operations[index];
            weights[pivot] = Add(weights[pivot], Multiply(weights[row], pivotFactor));
            weights[row] = Multiply(weights[row], factor);
        }

        return weights;
    }

    /// <summary>
    /// Brings rows to echelon form among themselves, so that the dependent ones vanish now. Otherwise the sensors along a line of
    /// junctions would all be carried to its end, at a cost that grows with the square of its length.
    /// </summary>
    private void ReduceAmong(List<int> rows)
    {
        var leaders = new Dictionary<int, int>();
        foreach (int row in rows.OrderBy(row => (_rows[row].Tier, _rows[row].Length)))
        {
            while (_rows[row].Length > 0 && !leaders.TryAdd(_entries[_rows[row].Start].Column, row))
            {
                Reduce(row, leaders[_entries[_rows[row].Start].Column]);
            }
        }
    }

    /// <summary>row ← factor·row + pivotFactor·pivot, which cancels the leading entry with no division.</summary>
    private void Reduce(int row, int pivot)
    {
        int a = _rows[row].Start, b = _rows[pivot].Start, endA = a + _rows[row].Length, endB = b + _rows[pivot].Length, start = _entries.Count;
        ulong factor = _entries[b++].Value, pivotFactor = Negate(_entries[a++].Value);
        while (a < endA || b < endB)
        {
            int columnA = a < endA ? _entries[a].Column : columns, columnB = b < endB ? _entries[b].Column : columns;
            ulong value = Add(
                columnA <= columnB ? Multiply(_entries[a++].Value, factor) : 0,
                columnB <= columnA ? Multiply(_entries[b++].Value, pivotFactor) : 0);
            if (value != 0)
            {
                _entries.Add((Math.Min(columnA, columnB), value));
            }
        }

        _rows[row] = _rows[row] with { Start = start, Length = _entries.Count - start };
        _operations.Add((row, factor, pivot, pivotFactor));
    }

    /// <summary>Inverts the product of all pivots by Fermat's theorem, then peels the pivots off it one by one.</summary>
    private ulong[] InvertPivots()
    {
        ulong[] inverses = new ulong[columns];
        ulong product = 1, inverse = 1;
        for (int column = 0; column < columns; column++)
        {
            inverses[column] = product;
            product = Multiply(product, PivotValue(column));
        }

        for (ulong exponent = Prime - 2; exponent > 0; exponent >>= 1, product = Multiply(product, product))
        {
            inverse = (exponent & 1) == 1 ? Multiply(inverse, product) : inverse;
        }

        for (int column = columns - 1; column >= 0; column--)
        {
            inverses[column] = Multiply(inverses[column], inverse);
            inverse = Multiply(inverse, PivotValue(column));
        }

        return inverses;
    }

    private ulong PivotValue(int column) => _pivots[column] < 0 ? 1 : _entries[_rows[_pivots[column]].Start].Value;

    private readonly record struct Row(int Start, int Length, int Tier)
    {
        public bool Precedes(Row other) => Tier == other.Tier ? Length < other.Length : Tier < other.Tier;
    }
}
