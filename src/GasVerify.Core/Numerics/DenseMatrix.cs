using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GasVerify.Core.Numerics;

/// <summary>A row-major matrix with the vectorised kernels that the semidefinite solver spends its time in.</summary>
internal sealed class DenseMatrix
{
    // A product is built in tiles of four rows by two vectors, which stay in registers. Storage is padded with zeros to whole tiles.
    private const int TileRows = 4;
    private const int TileVectors = 2;

    private readonly double[] _values;
    private readonly int _stride;

    public DenseMatrix(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        _stride = RoundUp(columns, TileVectors * Vector<double>.Count);
        _values = new double[RoundUp(rows, TileRows) * _stride];
    }

    public int Rows { get; }

    public int Columns { get; }

    public ref double this[int row, int column] => ref _values[row * _stride + column];

    public Span<double> Row(int row) => _values.AsSpan(row * _stride, Columns);

    /// <summary>The sum of the products of corresponding entries.</summary>
    public double Dot(DenseMatrix other) => DenseVector.Dot(_values, other._values);

    public DenseMatrix Copy()
    {
        var copy = new DenseMatrix(Rows, Columns);
        _values.CopyTo(copy._values, 0);
        return copy;
    }

    /// <summary>Adds a multiple of <paramref name="other"/> in place, and returns this matrix.</summary>
    public DenseMatrix Add(double factor, DenseMatrix other)
    {
        DenseVector.Add(_values, factor, other._values);
        return this;
    }

    /// <summary>Adds a multiple of the identity in place, and returns this matrix.</summary>
    public DenseMatrix AddToDiagonal(double value)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row, row] += value;
        }

        return this;
    }

    /// <summary>Replaces this square matrix by the mean of it and its transpose, and returns it.</summary>
    public DenseMatrix Symmetrise()
    {
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < row; column++)
            {
                this[row, column] = this[column, row] = (this[row, column] + this[column, row]) / 2;
            }
        }

        return this;
    }

    public DenseMatrix Transpose()
    {
        var transpose = new DenseMatrix(Columns, Rows);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                transpose[column, row] = this[row, column];
            }
        }

        return transpose;
    }

    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            product[row] = DenseVector.Dot(Row(row), vector);
        }

        return product;
    }

    public DenseMatrix Times(DenseMatrix right)
    {
        var product = new DenseMatrix(Rows, right.Columns);
        var panel = new VectorPair[Columns];
        for (int column = 0; column < right.Columns; column += TileVectors * Vector<double>.Count)
        {
            for (int inner = 0; inner < Columns; inner++)
            {
                panel[inner] = right.PairAt(inner, column);
            }

            for (int row = 0; row < Rows; row += TileRows)
            {
                MultiplyTile(panel, product, row, column);
            }
        }

        return product;
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyTile(VectorPair[] panel, DenseMatrix product, int row, int column)
    {
        var first = _values.AsSpan(row * _stride, panel.Length);
        var second = _values.AsSpan((row + 1) * _stride, panel.Length);
        var third = _values.AsSpan((row + 2) * _stride, panel.Length);
        var fourth = _values.AsSpan((row + 3) * _stride, panel.Length);
        VectorPair firstSum = default, secondSum = default, thirdSum = default, fourthSum = default;
        for (int inner = 0; inner < panel.Length; inner++)
        {
            var pair = panel[inner];
            firstSum = firstSum.Plus(first[inner], pair);
            secondSum = secondSum.Plus(second[inner], pair);
            thirdSum = thirdSum.Plus(third[inner], pair);
            fourthSum = fourthSum.Plus(fourth[inner], pair);
        }

        product.PairAt(row, column) = firstSum;
        product.PairAt(row + 1, column) = secondSum;
        product.PairAt(row + 2, column) = thirdSum;
        product.PairAt(row + 3, column) = fourthSum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref VectorPair PairAt(int row, int column) =>
        ref MemoryMarshal.Cast<double, VectorPair>(_values.AsSpan(row * _stride + column))[0];

    private readonly record struct VectorPair(Vector<double> Low, Vector<double> High)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public VectorPair Plus(double factor, VectorPair other) => new(
            Vector.MultiplyAddEstimate(Vector.Create(factor), other.Low, Low),
            Vector.MultiplyAddEstimate(Vector.Create(factor), other.High, High));
    }
}
