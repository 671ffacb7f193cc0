using CSparse;
using CSparse.Double;
using CSparse.Ordering;
using CSparse.Storage;

namespace GasVerify.Core.Numerics;

/// <summary>The symbolic Cholesky factorisation of a graph's Laplacian pattern: an elimination order and where it fills in.</summary>
internal sealed class BlockPattern
{
    private BlockPattern(int[] position, int[] start, int[] rows, int[] from, int[] to)
    {
        Position = position;
        Start = start;
        Rows = rows;
        Columns = [.. Enumerable.Range(0, position.Length)];
        EdgeSlot = new int[from.Length];
        for (int edge = 0; edge < from.Length; edge++)
        {
            int a = position[from[edge]], b = position[to[edge]];
            EdgeSlot[edge] = Seek(start[Math.Min(a, b)], Math.Max(a, b));
        }
    }

    /// <summary>Each vertex's place in the elimination order.</summary>
    public int[] Position { get; }

    /// <summary>0, 1, 2, …</summary>
    public int[] Columns { get; }

    /// <summary>Where each column begins in <see cref="Rows"/>, with one entry past the last.</summary>
    public int[] Start { get; }

    /// <summary>The rows below the diagonal, ascending in each column.</summary>
    public int[] Rows { get; }

    /// <summary>Each edge's index in <see cref="Rows"/>.</summary>
    public int[] EdgeSlot { get; }

    /// <summary>Each vertex's place in an approximate minimum degree order.</summary>
    public static int[] MinimumDegree(int vertices, int[] from, int[] to)
    {
        if (vertices < 3)
        {
            return [.. Enumerable.Range(0, vertices)];
        }

        var entries = new CoordinateStorage<double>(vertices, vertices, vertices + from.Length);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            entries.At(vertex, vertex, 1);
        }

        for (int edge = 0; edge < from.Length; edge++)
        {
            entries.At(from[edge], to[edge], 1);
        }

        int[] order = AMD.Generate(SparseMatrix.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA);
        return Permutation.Invert(order[..vertices]);
    }

    /// <summary>The pattern, or null if one factorisation would take more than <paramref name="maxProducts"/> block products.</summary>
    public static BlockPattern? Analyze(int[] position, int[] from, int[] to, long maxProducts = long.MaxValue)
    {
        int size = position.Length;
        int[] firstEdge = new int[size], nextEdge = new int[from.Length], firstChild = new int[size], nextChild = new int[size];
        int[] seenIn = new int[size], start = new int[size + 1];
        Array.Fill(firstEdge, -1);
        Array.Fill(firstChild, -1);
        for (int edge = 0; edge < from.Length; edge++)
        {
            int column = Math.Min(position[from[edge]], position[to[edge]]);
            (nextEdge[edge], firstEdge[column]) = (firstEdge[column], edge);
        }

        // A column holds its own edges and the rows of its children in the elimination tree.
        var rows = new List<int>(2 * from.Length);
        long products = 0;
        for (int column = 0; column < size; column++)
        {
            for (int edge = firstEdge[column]; edge >= 0; edge = nextEdge[edge])
            {
                Include(Math.Max(position[from[edge]], position[to[edge]]), column);
            }

            for (int child = firstChild[column]; child >= 0; child = nextChild[child])
            {
                for (int slot = start[child] + 1; slot < start[child + 1]; slot++)
                {
                    Include(rows[slot], column);
                }
            }

            int count = rows.Count - start[column];
            start[column + 1] = rows.Count;
            if ((products += (long)count * (count + 3) / 2) > maxProducts)
            {
                return null;
            }

            if (count > 0)
            {
                rows.Sort(start[column], count, null);
                int parent = rows[start[column]];
                (nextChild[column], firstChild[parent]) = (firstChild[parent], column);
            }
        }

        return new BlockPattern(position, start, [.. rows], from, to);

        void Include(int row, int column)
        {
            if (seenIn[row] != column + 1)
            {
                seenIn[row] = column + 1;
                rows.Add(row);
            }
        }
    }

    /// <summary>The column's parent in the elimination tree, or -1.</summary>
    public int Parent(int column) => Start[column] < Start[column + 1] ? Rows[Start[column]] : -1;

    /// <summary>The first slot from <paramref name="slot"/> on that holds <paramref name="row"/>, which its column must have.</summary>
    public int Seek(int slot, int row)
    {
        while (Rows[slot] != row)
        {
            slot++;
        }

        return slot;
    }
}
