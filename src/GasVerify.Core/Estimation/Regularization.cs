namespace GasVerify.Core.Estimation;

/// <summary>
/// The small terms that make the Newton system quasi-definite. A weight on each step keeps undetermined quantities where they
/// are, and vanishes at the solution. A variance on each exact constraint is at most 1e-9 of the best sensor's, and changes χ² by
/// as little. The product of a weight and its variance is 1e-26, which leaves six of double-double's digits.
/// </summary>
internal readonly record struct Regularization(double SquareWeight, double FlowWeight, double LawVariance, double JunctionVariance)
{
    private const double Span = 1e-26;

    public static Regularization For(Target[] pressures, Target[] injections, Target[] flows)
    {
        double square = WeightBeside(pressures), flow = Math.Max(WeightBeside(flows), WeightBeside(injections));
        return new Regularization(square, flow, Span / square, Span / flow);
    }

    /// <summary>The variance that stands in a node's balance: its meters', or nearly none at a junction, or nearly infinite.</summary>
    public double InjectionVariance(Target injection) =>
        double.IsPositiveInfinity(injection.Weight) ? JunctionVariance : 1 / (injection.Weight > 0 ? injection.Weight : FlowWeight);

    private static double WeightBeside(Target[] targets)
    {
        double greatest = 0;
        foreach (var target in targets)
        {
            greatest = target.Weight > greatest && double.IsFinite(target.Weight) ? target.Weight : greatest;
        }

        return Math.Max(1e-6, 1e-17 * greatest);
    }
}
