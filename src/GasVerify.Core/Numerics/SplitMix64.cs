namespace GasVerify.Core.Numerics;

/// <summary>Steele, Lea and Flood's generator, whose whole state is a counter.</summary>
internal static class SplitMix64
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    public static ulong Next(ref ulong counter) => Mix(counter += GoldenGamma);

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
