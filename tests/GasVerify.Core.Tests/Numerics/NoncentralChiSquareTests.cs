using GasVerify.Core.Numerics;

namespace GasVerify.Core.Tests.Numerics;

/// <summary>The rows hold x, degrees of freedom, non-centrality and a tail, from mpmath at 40 digits.</summary>
public class NoncentralChiSquareTests
{
    public static TheoryData<double, int, double, double> UpperTails => new()
    {
        { 2, 1, 0.001, 0.15750674350227345 },
        { 400, 1, 0.001, 6.648450050721914e-89 },
        { 45, 1, 38.2, 0.29889228819994884 },
        { 1500, 1, 38.2, 1.0738948467018547e-232 },
        { 111, 30, 80, 0.4602726833075158 },
        { 600, 30, 80, 1.157196142152146e-48 },
        { 2600, 7, 2500, 0.17598428377766967 },
        { 7000, 7, 2500, 4.2618523135592696e-248 },
        { 10100, 10000, 0.5, 0.24011695013666434 },
        { 15000, 10000, 0.5, 6.70446696634327e-208 },
        { 20010, 10000, 10000, 0.48227391922408036 },
        { 28000, 10000, 10000, 2.8191359463019576e-191 },
        { 10003000, 1, 1e+07, 0.31764082869155236 },
        { 10200000, 1, 1e+07, 1.2591873574725397e-217 },
        { 10050000, 10000, 1e+07, 1.3349451819641743e-10 },
    };

    public static TheoryData<double, int, double, double> LowerTails => new()
    {
        { 1e-09, 1, 0.001, 2.521871270678265e-05 },
        { 0.9, 1, 0.001, 0.6569770080301106 },
        { 1e-06, 1, 38.2, 4.044996496150851e-12 },
        { 10.83, 1, 38.2, 0.001927935783574694 },
        { 0.5, 30, 80, 4.4208554350229284e-39 },
        { 59.7, 30, 80, 0.0015203854981153577 },
        { 300, 7, 2500, 6.294726375840303e-236 },
        { 2400, 7, 2500, 0.14212434475927763 },
        { 6000, 10000, 0.5, 2.8234862554013164e-243 },
        { 9900, 10000, 0.5, 0.2393846964129444 },
        { 13000, 10000, 10000, 2.720555969189988e-229 },
        { 19000, 10000, 10000, 1.7285805264873535e-05 },
        { 9800000, 1, 1e+07, 5.650029004046225e-222 },
        { 9800000, 10000, 1e+07, 1.7783427088890677e-244 },
        { 10009000, 10000, 1e+07, 0.4372598139317464 },
    };

    [Theory]
    [MemberData(nameof(UpperTails))]
    public void The_upper_tail_and_its_inverses_match_mpmath(double x, int degreesOfFreedom, double noncentrality, double tail)
    {
        Assert.Equal(1, NoncentralChiSquare.Tail(x, degreesOfFreedom, noncentrality) / tail, 1e-9);
        Assert.Equal(1 - tail, NoncentralChiSquare.LowerTail(x, degreesOfFreedom, noncentrality), 1e-9);
        Assert.Equal(1, NoncentralChiSquare.Quantile(tail, degreesOfFreedom, noncentrality) / x, 1e-9);
        Assert.Equal(1, NoncentralChiSquare.Noncentrality(tail, x, degreesOfFreedom) / noncentrality, 1e-9);
    }

    [Theory]
    [MemberData(nameof(LowerTails))]
    public void The_lower_tail_and_its_inverses_match_mpmath(double x, int degreesOfFreedom, double noncentrality, double tail)
    {
        Assert.Equal(1, NoncentralChiSquare.LowerTail(x, degreesOfFreedom, noncentrality) / tail, 1e-9);
        Assert.Equal(1 - tail, NoncentralChiSquare.Tail(x, degreesOfFreedom, noncentrality), 1e-9);
        Assert.Equal(1, NoncentralChiSquare.LowerQuantile(tail, degreesOfFreedom, noncentrality) / x, 1e-9);
        Assert.Equal(1, NoncentralChiSquare.LowerNoncentrality(tail, x, degreesOfFreedom) / noncentrality, 1e-9);
    }

    [Fact]
    public void The_quantiles_invert_the_tails_over_the_whole_range()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 300; trial++)
        {
            int degreesOfFreedom = (int)Math.Pow(10, 4 * random.NextDouble());
            double noncentrality = Math.Pow(10, 7 - 12 * random.NextDouble());
            double tail = Math.Exp(0.99 - Math.Pow(300, random.NextDouble()));
            double high = NoncentralChiSquare.Quantile(tail, degreesOfFreedom, noncentrality);
            double low = NoncentralChiSquare.LowerQuantile(tail, degreesOfFreedom, noncentrality);
            Assert.Equal(1, NoncentralChiSquare.Tail(high, degreesOfFreedom, noncentrality) / tail, 1e-8);
            Assert.Equal(1, NoncentralChiSquare.LowerTail(low, degreesOfFreedom, noncentrality) / tail, 1e-8);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    public void Without_noncentrality_it_is_the_central_distribution(double noncentrality)
    {
        Assert.Equal(Math.Exp(-5), NoncentralChiSquare.Tail(10, 2, noncentrality), 1e-14);
        Assert.Equal(Math.Exp(-0.5), NoncentralChiSquare.Tail(1, 2, noncentrality), 1e-14);
    }

    [Theory]
    [InlineData(0, 5, 1)]
    [InlineData(60, 1e30, 1)]
    [InlineData(60, double.PositiveInfinity, 1)]
    [InlineData(double.PositiveInfinity, 5, 0)]
    public void The_tail_has_its_limits_at_the_ends(double x, double noncentrality, double tail) =>
        Assert.Equal(tail, NoncentralChiSquare.Tail(x, 30, noncentrality));

    [Fact]
    public void A_probability_that_noise_alone_reaches_needs_no_noncentrality() =>
        Assert.Equal(0, NoncentralChiSquare.Noncentrality(0.01, 2, 2));
}
