using GasVerify.Core.Numerics;

namespace GasVerify.Core.Tests.Numerics;

public class ChiSquareTests
{
    /// <summary>x, degrees of freedom and the upper tail, from mpmath at 40 digits.</summary>
    public static TheoryData<double, int, double> Tails => new()
    {
        { 1e-12, 1, 0.9999992021154392 },
        { 0.5, 1, 0.4795001221869535 },
        { 15.1367, 1, 0.00010000027683591062 },
        { 1300, 1, 1.1303728441492743e-284 },
        { 3, 2, 0.22313016014842982 },
        { 200, 2, 3.720075976020836e-44 },
        { 5, 26, 0.9999976158015264 },
        { 27.9, 26, 0.36339683191102834 },
        { 61.66, 26, 9.991395093013081e-05 },
        { 900, 26, 5.462704519423687e-173 },
        { 61, 61, 0.47591691193354985 },
        { 130, 61, 6.637624778312552e-07 },
        { 900, 1001, 0.9899103826844657 },
        { 1003, 1001, 0.4762501753216205 },
        { 1500, 1001, 1.2832548121592172e-22 },
        { 2900, 1001, 6.647831415990418e-184 },
        { 98000, 100000, 0.9999966152457719 },
        { 100001, 100000, 0.49851323652754626 },
        { 101700, 100000, 7.795109512372401e-05 },
        { 116000, 100000, 3.895092149868509e-254 },
    };

    [Theory]
    [MemberData(nameof(Tails))]
    public void The_tail_and_the_quantile_match_mpmath(double x, int degreesOfFreedom, double tail)
    {
        Assert.Equal(1, ChiSquare.Tail(x, degreesOfFreedom) / tail, 1e-11);
        Assert.Equal(1, ChiSquare.Quantile(tail, degreesOfFreedom) / x, 1e-9);
    }

    [Fact]
    public void The_quantile_inverts_the_tail_over_the_whole_range()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            int degreesOfFreedom = (int)Math.Pow(10, 5 * random.NextDouble());
            double small = Math.Exp(-Math.Pow(690, random.NextDouble()));
            double tail = trial % 2 == 0 ? small : 1 - small;
            Assert.Equal(1, ChiSquare.Tail(ChiSquare.Quantile(tail, degreesOfFreedom), degreesOfFreedom) / tail, 1e-10);
        }
    }

    [Theory]
    [InlineData(-1e-12, 1)]
    [InlineData(0, 1)]
    [InlineData(1e300, 0)]
    [InlineData(double.MaxValue, 0)]
    [InlineData(double.PositiveInfinity, 0)]
    public void The_tail_has_its_limits_at_the_ends(double x, double tail) => Assert.Equal(tail, ChiSquare.Tail(x, 75));

    [Fact]
    public void Arguments_outside_the_domain_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => ChiSquare.Tail(double.NaN, 3));
        Assert.Throws<ArgumentOutOfRangeException>(() => ChiSquare.Tail(1, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => ChiSquare.Quantile(1.5, 3));
    }
}
