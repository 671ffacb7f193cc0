using GasVerify.Core.Numerics;

namespace GasVerify.Core.Readings.Guards;

/// <summary>Trusts the readings' own scatter over the stated sigma where it is clearly larger. It never narrows a variance.</summary>
internal static class ScatterGuard
{
    /// <summary>The squared number of standard deviations at which a verification starts to raise alarms.</summary>
    private const double AlarmSquare = 16;

    public static string? Apply(List<Trace> traces, Levels levels)
    {
        var judged = traces.FindAll(trace => trace.Count >= 2 && trace.Movement != Movement.Wander && trace.HasNoise);
        var rest = judged.FindAll(trace => Evidence(trace) <= levels.Sensor);
        double freedom = rest.Sum(Freedom), typical = rest.Sum(trace => Freedom(trace) * Ratio(trace)) / freedom;
        bool widespread = rest.Count > 0 && ChiSquare.Tail(typical * freedom, freedom) < Levels.PerTest;
        double level = widespread || 2 * rest.Count < judged.Count ? Levels.Lenient : levels.Sensor;
        List<Trace> found = [];
        foreach (var trace in judged)
        {
            bool own = Evidence(trace) > level;
            if (own || widespread)
            {
                trace.Widening = Math.Max(own ? Ratio(trace) * Margin(Freedom(trace)) : 1, widespread ? typical * Margin(freedom) : 1);
                found.Add(trace);
            }
            else if (trace.Redundancy > 1)
            {
                // Correlated readings are too few samples to prove an excess, so they get the benefit of the doubt.
                trace.Widening = Math.Max(1, Ratio(trace));
            }
        }

        string[] named = [.. found.OrderByDescending(Ratio).Select(trace => $"{trace.Name} ({Wording.Number(Math.Sqrt(Ratio(trace)), 2)} times)")];
        return found.Count == 0 ? null
            : $"The readings of {Wording.Count(found.Count, "sensor")} scatter more than the stated sigma, and a verification gives them "
                + $"less weight: {Wording.List(named)}. Check the sigma and the unit.";
    }

    private static double Ratio(Trace trace) => trace.NoiseShape.Variance / (trace.Sigma * trace.Sigma);

    private static double Freedom(Trace trace) => Math.Max(1, trace.EffectiveCount - (trace.Movement == Movement.None ? 1 : 2));

    /// <summary>Wilson and Hilferty's normal score of a chi-square. Far out in the upper tail it errs on the low side.</summary>
    private static double Evidence(Trace trace)
    {
        double variance = 2 / (9 * Freedom(trace));
        return (Math.Cbrt(Ratio(trace)) - 1 + variance) / Math.Sqrt(variance);
    }

    /// <summary>Allows for the error of a variance that comes from few readings.</summary>
    private static double Margin(double freedom) => Math.Min(100, Levels.StudentFactor(AlarmSquare, freedom));
}
