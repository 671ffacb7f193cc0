using GasVerify.Core.Networks;

namespace GasVerify.Core.Readings.Guards;

/// <summary>How a sensor's level changes within the window.</summary>
internal enum Movement
{
    None,
    Ramp,
    Step,

    /// <summary>A slow change, far beyond the noise, of some other shape.</summary>
    Wander,
}

/// <summary>One sensor's readings in the window, in its own unit, and what the guards have found in them.</summary>
internal sealed class Trace
{
    public Trace(int index, Sensor sensor, ReadOnlyMemory<double> values)
    {
        (Index, Sensor) = (index, sensor);
        Replace(values);
    }

    public int Index { get; }

    public Sensor Sensor { get; }

    public string Name => Phrases.Quote(Sensor.Id);

    public double Sigma => Sensor.Sigma;

    public int Count => Values.Length;

    public ReadOnlyMemory<double> Values { get; private set; }

    public SeriesShape Shape { get; private set; }

    public Movement Movement { get; private set; }

    /// <summary>The readings less any ramp or step: what scatter and correlation are judged by.</summary>
    public ReadOnlyMemory<double> Noise { get; private set; }

    public SeriesShape NoiseShape { get; private set; }

    /// <summary>Whether there is any noise to judge, beyond the rounding of arithmetic.</summary>
    public bool HasNoise => NoiseShape.Farthest > 1e-6 * Sigma;

    public bool IsFrozen { get; set; }

    /// <summary>Whether the window begins or ends with a burst that was left out as spikes, but may be the other side of a step.</summary>
    public bool JumpsAtAnEnd { get; set; }

    /// <summary>How many readings are worth one independent sample.</summary>
    public double Redundancy { get; private set; } = 1;

    /// <summary>The variance of one reading as a multiple of sigma².</summary>
    public double Widening { get; set; } = 1;

    public double EffectiveCount => Count / Redundancy;

    public void Replace(ReadOnlyMemory<double> values)
    {
        Noise = Values = values;
        NoiseShape = Shape = new SeriesShape(values.Span);
    }

    public void MarkMoving(Movement movement, ReadOnlyMemory<double> noise) =>
        (Movement, Noise, NoiseShape) = (movement, noise, new SeriesShape(noise.Span));

    public void RaiseRedundancy(double redundancy) => Redundancy = Math.Clamp(redundancy, Redundancy, Count);
}
