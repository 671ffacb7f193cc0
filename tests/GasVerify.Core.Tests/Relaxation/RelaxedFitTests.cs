namespace GasVerify.Core.Tests.Relaxation;

public class RelaxedFitTests
{
    private static IEnumerable<RandomFit> Fits(int count, double noise = 1) =>
        Enumerable.Range(0, count).Select(seed => new RandomFit(seed, pieces: 1 + seed % 25, noise));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(30)]
    public void The_value_never_exceeds_the_chi_square_of_a_lawful_state(double noise)
    {
        var results = Fits(100, noise).Select(fit => (Relaxed: fit.Solve(), fit.TrueChiSquare)).ToArray();

        Assert.All(results, result => Assert.InRange(result.Relaxed.Value, 0, result.TrueChiSquare));

        // Equal fixed pressures with no flow between them leave no interior, and the gap may then stay open.
        Assert.InRange(results.Count(result => !result.Relaxed.Converged), 0, 2);
    }

    [Fact]
    public void Other_units_give_the_same_value() => Assert.All(Fits(50), fit =>
    {
        double value = fit.Solve().Value;
        Assert.Equal(value, fit.Solve(pressureUnit: 1e5, flowUnit: 1 / 3600.0).Value, 1e-5 * (1 + value));
    });

    [FactWith(Needs.Csdp)]
    public void Awkward_networks_have_the_optimum_that_CSDP_finds()
    {
        int compared = 0;
        foreach (var fit in Fits(25))
        {
            using var csdp = new Csdp(fit.Lift().Program);
            if (csdp.Solve() is (0, var optimum))
            {
                compared++;
                Assert.Equal(optimum, fit.Solve().Value, 0.005);
            }
        }

        Assert.InRange(compared, 20, 25);
    }

    [Fact]
    public void Cancellation_stops_it() =>
        Assert.Throws<OperationCanceledException>(() => new RandomFit(1, 10).Solve(cancellation: new CancellationToken(canceled: true)));
}
