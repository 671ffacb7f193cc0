namespace GasVerify.Core.Readings.Guards;

/// <summary>The sums over a series that every guard works from. Time is the reading's position in the series.</summary>
internal readonly struct SeriesShape
{
    /// <summary>A shorter stretch at another level is a spike, not a step.</summary>
    private const int ShortestLevel = 3;

    public SeriesShape(ReadOnlySpan<double> values)
    {
        int count = Count = values.Length;
        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        double mean = Mean = total / count;
        double squares = 0, differences = 0, moment = 0, farthest = 0, running = 0, step = 0, previous = values[0];
        for (int index = 0; index < count; index++)
        {
            double deviation = values[index] - mean, difference = values[index] - previous;
            squares += deviation * deviation;
            differences += difference * difference;
            moment += deviation * index;
            farthest = deviation * deviation > farthest ? deviation * deviation : farthest;

            // A step after k of n readings explains n·C²/(k(n − k)) of the squares, where C sums the first k deviations.
            double sides = (double)index * (count - index);
            if (count * running * running > step * sides && index >= ShortestLevel && count - index >= ShortestLevel)
            {
                (step, StepAt, StepHeight) = (count * running * running / sides, index, -count * running / sides);
            }

            running += deviation;
            previous = values[index];
        }

        (Squares, DifferenceSquares, Farthest, StepSquares) = (squares, differences, Math.Sqrt(farthest), step);
        Slope = count < 2 ? 0 : moment / PositionSquares;
        Rise = values[^1] - values[0];
    }

    public int Count { get; }

    public double Mean { get; }

    /// <summary>The sum of squared deviations from the mean.</summary>
    public double Squares { get; }

    /// <summary>The sum of squared differences between neighbours.</summary>
    public double DifferenceSquares { get; }

    /// <summary>The largest distance of a reading from the mean.</summary>
    public double Farthest { get; }

    /// <summary>The last reading minus the first.</summary>
    public double Rise { get; }

    /// <summary>The least-squares change from one reading to the next.</summary>
    public double Slope { get; }

    /// <summary>The first reading after the step that fits best.</summary>
    public int StepAt { get; }

    public double StepHeight { get; }

    /// <summary>The part of <see cref="Squares"/> that the best step explains.</summary>
    public double StepSquares { get; }

    /// <summary>The part of <see cref="Squares"/> that a straight line explains.</summary>
    public double RampSquares => Slope * Slope * PositionSquares;

    public double Variance => Count < 2 ? 0 : Squares / (Count - 1);

    /// <summary>The correlation of neighbours from von Neumann's ratio. On independent noise its mean is exactly 0.</summary>
    public double Correlation => Squares > 0 ? 1 - (DifferenceSquares / (2 * Squares)) : 0;

    /// <summary>The standard deviation of <see cref="Correlation"/> on independent noise. Its tails are lighter than normal.</summary>
    public double CorrelationError => Math.Sqrt((Count - 2) / (((double)Count * Count) - 1));

    /// <summary>The correlation of neighbours once the straight line is taken out.</summary>
    public double CorrelationAboutRamp => Squares > RampSquares
        ? 1 - ((DifferenceSquares - (2 * Slope * Rise) + ((Count - 1) * Slope * Slope)) / (2 * (Squares - RampSquares)))
        : 0;

    private double PositionSquares => Count * (((double)Count * Count) - 1) / 12;
}
