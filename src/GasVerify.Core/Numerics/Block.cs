using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GasVerify.Core.Numerics;

/// <summary>
/// A 2×2 matrix in double-double arithmetic: each entry is the unevaluated sum of two doubles, about 32 digits.
/// The four entries share one vector register, row by row. A column vector is a block whose second column is zero.
/// </summary>
internal readonly struct Block(Vector256<double> high, Vector256<double> low)
{
    private readonly Vector256<double> _high = high;
    private readonly Vector256<double> _low = low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block(double m00, double m01, double m10, double m11)
        : this(Vector256.Create(m00, m01, m10, m11), Vector256<double>.Zero)
    {
    }

    public double M00 => _high[0];

    public double M01 => _high[1];

    public double M10 => _high[2];

    public double M11 => _high[3];

    public Block Transposed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Shuffle(Vector256.Create(0, 2, 1, 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Column(double top, double bottom) => new(top, 0, bottom, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator +(Block a, Block b) => Sum(a, b).Normalized();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator -(Block a) => new(-a._high, -a._low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator -(Block a, Block b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(Block a, Block b) => Product(a, b).Normalized();

    /// <summary>This block less a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block LessProduct(Block a, Block b) => this + -Product(a, b);

    /// <summary>diag(factor, 1) times this block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block ScaleFirstRow(double factor) => factor == 1 ? this : Entrywise(this, new Block(factor, factor, 1, 1)).Normalized();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Inverse(out double determinant)
    {
        var products = Entrywise(this, Shuffle(Vector256.Create(3, 2, 1, 0)));
        // The lanes hold (det, −det, −det, det), which carries the signs of the adjugate.
        var signed = products - products.Shuffle(Vector256.Create(1, 0, 3, 2));
        var reciprocal = Vector256<double>.One / signed._high;
        var error = Vector256.FusedMultiplyAdd(-signed._high, reciprocal, Vector256<double>.One) - (signed._low * reciprocal);
        determinant = signed.M00;
        return Entrywise(Shuffle(Vector256.Create(3, 1, 2, 0)), new Block(reciprocal, reciprocal * error)).Normalized();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Product(Block a, Block b) => Sum(
        Entrywise(a.Shuffle(Vector256.Create(0, 0, 2, 2)), b.Shuffle(Vector256.Create(0, 1, 0, 1))),
        Entrywise(a.Shuffle(Vector256.Create(1, 1, 3, 3)), b.Shuffle(Vector256.Create(2, 3, 2, 3))));

    // Knuth's two-sum recovers the rounding error of the high parts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Sum(Block a, Block b)
    {
        var sum = a._high + b._high;
        var share = sum - a._high;
        return new Block(sum, a._high - (sum - share) + (b._high - share) + (a._low + b._low));
    }

    // A fused multiply-add recovers the rounding error of the high parts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Entrywise(Block a, Block b)
    {
        var product = a._high * b._high;
        var error = Vector256.FusedMultiplyAdd(a._high, b._high, -product);
        return new Block(product, Vector256.FusedMultiplyAdd(a._high, b._low, Vector256.FusedMultiplyAdd(a._low, b._high, error)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block Normalized()
    {
        var sum = _high + _low;
        return new Block(sum, _low - (sum - _high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block Shuffle(Vector256<long> lanes) => new(Vector256.Shuffle(_high, lanes), Vector256.Shuffle(_low, lanes));
}
