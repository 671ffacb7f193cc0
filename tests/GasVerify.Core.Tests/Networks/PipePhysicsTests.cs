using GasVerify.Core.Networks;
using GasVerify.Core.Tests.Hydraulics;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Networks;

/// <summary>
/// 60 kg/s of methane from 70 bar through 50 km of 0.5 m pipe. The outlet pressures come from integrating
/// dp/dx = −λ m² / (2 D A² ρ) − ρ g sin θ numerically with SciPy, where Nikuradse's λ is 0.0101336.
/// </summary>
public class PipePhysicsTests
{
    private static readonly Link Trunk = Join(LinkKind.Pipe, "S", "A") with { Length = 50_000, Diameter = 0.5, Roughness = 2e-5 };

    [Theory]
    [InlineData(0, null, null, 60.234643)]
    [InlineData(1e-7, null, null, 60.234643)]
    [InlineData(800, null, null, 56.211473)]
    [InlineData(800, 1.2, 0.3, 70.186490)]
    public void The_outlet_pressure_is_the_same_whichever_way_the_link_points(double rise, double? ratio, double? position, double expected)
    {
        var forward = Trunk with { PressureRatio = ratio, CompressorPosition = position };
        var backward = Trunk with { From = "A", To = "S", PressureRatio = 1 / ratio, CompressorPosition = 1 - position };

        Assert.Equal(expected, Outlet(Line(forward, rise)), 1e-5);
        Assert.Equal(expected, Outlet(Line(backward, rise)), 1e-5);
    }

    [Fact]
    public void A_friction_factor_replaces_the_roughness() =>
        Assert.Equal(58.257787, Outlet(Line(Trunk with { Roughness = null, FrictionFactor = 0.012 }, 0)), 1e-5);

    // p = 70 exp(−g h M / (z R T))
    [Fact]
    public void A_static_column_follows_the_barometric_formula()
    {
        Assert.Equal(65.074376, Outlet(Line(Trunk, 1000).Injecting()), 1e-5);
        Assert.Equal(65.074376, Outlet(Line(Pipe("S", "A"), 1000).Injecting()), 1e-5);
    }

    // The mean pressure is 65.416 bar, where z is 0.868106.
    [Fact]
    public void Papays_compressibility_follows_the_mean_pressure()
    {
        var gas = Methane with { Compressibility = null, PseudocriticalPressure = 46, PseudocriticalTemperature = 190.6 };

        Assert.Equal(60.607601, Outlet(Line(Trunk, 0) with { Gas = gas }), 1e-5);
        Assert.True(Network.Create(Line(Trunk, 0) with { Gas = gas }).LawsDependOnPressure);
        Assert.False(Network.Create(Line(Pipe("S", "A"), 0) with { Gas = gas }).LawsDependOnPressure);
    }

    [Fact]
    public void Dimensions_give_the_same_pipe_in_other_units()
    {
        var line = Line(Trunk, 800) with { Units = new NetworkUnits { Pressure = "kPa", Flow = "kNm3/h" } };

        Assert.Equal(5621.1473, Outlet(line.Holding(("S", 7000)).Injecting(("A", -60 * 3.6 / 0.7175))), 1e-3);
    }

    [Fact]
    public void An_inline_compressor_on_level_ground_follows_the_papers_law()
    {
        var network = Network.Create(Of(Pipe("S", "A", 10) with { PressureRatio = 1.5, CompressorPosition = 0.4 }));

        Assert.Equal(2.25, network.Law(0, 50).Alpha, 1e-12);
        Assert.Equal(15, network.Law(0, 50).Coefficient, 1e-12);
        Assert.Equal(1.5, network.Ratio[0]);
    }

    private static NetworkDefinition Line(Link pipe, double rise) => (Of(pipe) with { Gas = Methane })
        .WithNode("S", node => node with { Height = 100 }).WithNode("A", node => node with { Height = 100 + rise })
        .Holding(("S", 70)).Injecting(("A", -60));

    private static double Outlet(NetworkDefinition line) => SteadyStateTests.StateOf(line).Pressures["A"]!.Value;
}
