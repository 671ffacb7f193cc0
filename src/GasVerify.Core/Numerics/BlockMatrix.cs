using System.Runtime.CompilerServices;

namespace GasVerify.Core.Numerics;

/// <summary>
/// A sparse symmetric matrix with a 2×2 block per vertex and edge of a graph, factorised in place as L D Lᵀ with no pivoting.
/// A quasi-definite matrix has that factorisation in any order; double-double arithmetic keeps it accurate when the
/// entries span 26 orders of magnitude, as exact constraints beside undetermined quantities make them.
/// </summary>
internal sealed class BlockMatrix(BlockPattern pattern)
{
    private readonly Block[] _diagonal = new Block[pattern.Position.Length];
    private readonly Block[] _below = new Block[pattern.Rows.Length];

    public void Clear()
    {
        Array.Clear(_diagonal);
        Array.Clear(_below);
    }

    public ref Block Diagonal(int vertex) => ref _diagonal[pattern.Position[vertex]];

    /// <summary>Adds <paramref name="block"/> in the row of one end of an edge and the column of the other.</summary>
    public void AddEdge(int edge, int row, int column, in Block block)
    {
        ref var entry = ref _below[pattern.EdgeSlot[edge]];
        entry += pattern.Position[row] > pattern.Position[column] ? block : block.Transposed;
    }

    public Block Edge(int edge, int row, int column)
    {
        var entry = _below[pattern.EdgeSlot[edge]];
        return pattern.Position[row] > pattern.Position[column] ? entry : entry.Transposed;
    }

    /// <summary>Replaces the matrix by L and D⁻¹, and returns by how many its negative eigenvalues outnumber the vertices.</summary>
    /// <param name="columns">Ascending, and with each column its ancestors in the elimination tree: all columns, or a Schur complement's.</param>
    public int Factorize(ReadOnlySpan<int> columns)
    {
        int[] start = pattern.Start, rows = pattern.Rows;
        Block[] diagonal = _diagonal, below = _below;
        int surplus = 0;
        foreach (int column in columns)
        {
            var inverse = diagonal[column].Inverse(out double determinant);
            surplus += determinant < 0 ? 0 : diagonal[column].M00 < 0 ? 1 : -1;
            diagonal[column] = inverse;

            // Bottom up, so that the entries below the current one already hold L.
            int end = start[column + 1];
            for (int slot = end - 1; slot >= start[column]; slot--)
            {
                var original = below[slot].Transposed;
                below[slot] *= inverse;
                Update(slot, end, original);
            }
        }

        return surplus;
    }

    /// <summary>Undoes <see cref="Factorize"/> on these columns only, which leaves the Schur complement of all the others.</summary>
    public void Unfactorize(ReadOnlySpan<int> columns)
    {
        for (int index = columns.Length - 1; index >= 0; index--)
        {
            int column = columns[index], end = pattern.Start[column + 1];
            var pivot = _diagonal[column] = _diagonal[column].Inverse(out _);
            for (int slot = pattern.Start[column]; slot < end; slot++)
            {
                var original = _below[slot] * pivot;
                Update(slot, end, -original.Transposed);
                _below[slot] = original;
            }
        }
    }

    public void CopyFrom(BlockMatrix other, ReadOnlySpan<int> columns)
    {
        foreach (int column in columns)
        {
            _diagonal[column] = other._diagonal[column];
            for (int slot = pattern.Start[column]; slot < pattern.Start[column + 1]; slot++)
            {
                _below[slot] = other._below[slot];
            }
        }
    }

    /// <summary>Solves in place with the factorisation of these columns. The vector is in elimination order.</summary>
    public void Solve(Block[] vector, ReadOnlySpan<int> columns)
    {
        int[] start = pattern.Start, rows = pattern.Rows;
        Block[] diagonal = _diagonal, below = _below;
        foreach (int column in columns)
        {
            var value = vector[column];
            for (int slot = start[column]; slot < start[column + 1]; slot++)
            {
                vector[rows[slot]] = vector[rows[slot]].LessProduct(below[slot], value);
            }

            vector[column] = diagonal[column] * value;
        }

        for (int index = columns.Length - 1; index >= 0; index--)
        {
            SubstituteBack(vector, columns[index]);
        }
    }

    /// <summary>Completes one entry of a solution whose entries at the column's ancestors are complete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubstituteBack(Block[] vector, int column)
    {
        var value = vector[column];
        for (int slot = pattern.Start[column], end = pattern.Start[column + 1]; slot < end; slot++)
        {
            value = value.LessProduct(_below[slot].Transposed, vector[pattern.Rows[slot]]);
        }

        vector[column] = value;
    }

    /// <summary>Replaces the factorisation by the inverse's entries on the same pattern (Takahashi's recurrence Z = D⁻¹L⁻¹ + (I − Lᵀ)Z).</summary>
    public void InvertOnPattern()
    {
        int[] start = pattern.Start, rows = pattern.Rows;
        Block[] factors = [];
        for (int column = _diagonal.Length - 1; column >= 0; column--)
        {
            int first = start[column], count = start[column + 1] - first;
            factors = factors.Length < count ? new Block[2 * count] : factors;
            var inverse = _below.AsSpan(first, count);
            inverse.CopyTo(factors);
            inverse.Clear();
            for (int i = 0; i < count; i++)
            {
                int row = rows[first + i];
                inverse[i] = inverse[i].LessProduct(_diagonal[row], factors[i]);
                for (int j = i + 1, slot = start[row]; j < count; j++)
                {
                    slot = pattern.Seek(slot, rows[first + j]);
                    inverse[j] = inverse[j].LessProduct(_below[slot], factors[i]);
                    inverse[i] = inverse[i].LessProduct(_below[slot].Transposed, factors[j]);
                }

                _diagonal[column] = _diagonal[column].LessProduct(factors[i].Transposed, inverse[i]);
            }
        }
    }

    /// <summary>Subtracts L's entries from <paramref name="slot"/> down, times <paramref name="factor"/>, from the column of that slot's row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Update(int slot, int end, in Block factor)
    {
        int[] rows = pattern.Rows;
        Block[] below = _below;
        int row = rows[slot];
        _diagonal[row] = _diagonal[row].LessProduct(below[slot], factor);
        for (int other = slot + 1, target = pattern.Start[row]; other < end; other++)
        {
            target = pattern.Seek(target, rows[other]);
            below[target] = below[target].LessProduct(below[other], factor);
        }
    }
}
