using System.Numerics;
using GasVerify.Core.Numerics;

namespace GasVerify.Core.Hydraulics;

/// <summary>
/// Blackman and Vigna's xoshiro256**, seeded through SplitMix64. Unlike <see cref="Random"/> its sequence is fixed for ever,
/// and each (seed, stream) pair has its own, so that parallel runs do not depend on their schedule. Not for secrets.
/// </summary>
internal sealed class SeededRandom
{
    private ulong _s0, _s1, _s2, _s3;
    private double? _spareNormal;

    public SeededRandom(long seed, long stream = 0)
    {
        ulong counter = (ulong)seed;
        counter = SplitMix64.Mix(SplitMix64.Next(ref counter) ^ (ulong)stream);
        _s0 = SplitMix64.Next(ref counter);
        _s1 = SplitMix64.Next(ref counter);
        _s2 = SplitMix64.Next(ref counter);
        _s3 = SplitMix64.Next(ref counter);
    }

    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_s1 * 5, 7) * 9;
        ulong shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>Uniform from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public double NextDouble(double low, double high) => low + (high - low) * NextDouble();

    /// <summary>Uniform from 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        while (true)
        {
            var (x, y) = (NextDouble(-1, 1), NextDouble(-1, 1));
            double squaredRadius = x * x + y * y;
            if (squaredRadius is > 0 and < 1)
            {
                double stretch = Math.Sqrt(-2 * Math.Log(squaredRadius) / squaredRadius);
                _spareNormal = y * stretch;
                return x * stretch;
            }
        }
    }
}
