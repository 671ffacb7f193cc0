using GasVerify.Core.Hydraulics;
using GasVerify.Core.Motion;
using GasVerify.Core.Networks;
using GasVerify.Core.Numerics;
using GasVerify.Core.Readings;
using GasVerify.Core.Tests.Verification;
using GasVerify.Core.Verification;
using MathNet.Numerics.LinearAlgebra;
using static GasVerify.Core.Tests.Networks.Sketch;

namespace GasVerify.Core.Tests.Motion;

public class LinePackTests
{
    // 10,000 m³ of this methane take up V M / (z R T) = 7,440 kg for each bar, which at 2 bar an hour is 4.134 kg/s.
    private const double Stored = 10_000 * 1e5 * 16.043 / (0.9 * 8314.4626 * 288.15) * 2 / 3600;

    [Fact]
    public void A_pipe_that_is_being_packed_stores_what_its_meters_differ_by()
    {
        var result = Packing(volume: 10_000, excess: Stored);

        Assert.Equal((Verdict.Confirmed, WindowMotion.LinePack), (result.Verdict, result.Window!.Motion));
        Assert.Equal(Stored, result.Window.LinePackRate!.Value, 0.01);
        Assert.Equal(0, result.BelievedFit!.ChiSquare, 0.01);
        Assert.Equal(10 + Stored, result.State!.Injections["S"]!.Value, 0.01);
        Assert.Equal(TimeSpan.FromMinutes(29), result.Window.To - result.Window.From);
    }

    [Fact]
    public void An_imbalance_beyond_the_line_pack_costs_its_square_over_the_volume_tolerance() =>
        // The volume's 5 % far exceeds the errors of the meters and the slopes.
        Assert.Equal(4, Packing(volume: 10_000, excess: 1.1 * Stored).BelievedFit!.ChiSquare, 0.1);

    [Theory]
    [InlineData(null, MotionMethod.Auto, true)]
    [InlineData(10_000.0, MotionMethod.Steady, false)]
    public void Without_line_pack_the_same_readings_are_inconclusive(double? volume, MotionMethod motion, bool saysWhatWouldLiftIt)
    {
        var result = Packing(volume, Stored, motion);

        Assert.Equal((Verdict.Inconclusive, WindowMotion.Steady), (result.Verdict, result.Window!.Motion));
        Assert.Equal(saysWhatWouldLiftIt, result.Notices.Any(notice => notice.Code == "noLinePack"));
    }

    [Fact]
    public void The_sparse_factorisation_agrees_with_a_dense_one() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var (network, random) = (new RandomNetwork { Nodes = 30, Loops = 10 }.Create(seed), new SeededRandom(seed));
        int nodes = network.Nodes.Count;
        var sparse = new SparseCholesky(BlockPattern.Analyze(BlockPattern.MinimumDegree(nodes, network.From, network.To), network.From, network.To)!);
        var dense = Matrix<double>.Build.DenseIdentity(nodes);
        sparse.Reset(1);
        foreach (var (link, (from, to)) in network.From.Zip(network.To).Index())
        {
            double weight = random.NextDouble(0.1, 100);
            (dense[from, from], dense[to, to], dense[from, to], dense[to, from]) = (dense[from, from] + weight, dense[to, to] + weight, dense[from, to] - weight, dense[to, from] - weight);
            sparse.Diagonal(from) += weight;
            sparse.Diagonal(to) += weight;
            sparse.Edge(link) -= weight;
        }

        var side = Vector<double>.Build.Dense(nodes, _ => random.NextDouble());

        Assert.Equal(dense.Cholesky().DeterminantLn, sparse.Factorize(1), 1e-9);
        Assert.Equal(dense.Solve(side), sparse.Solve([.. side]), (a, b) => Math.Abs(a - b) < 1e-10);
    });

    [Theory]
    [InlineData(9, 0)]
    [InlineData(30, 4)]
    [InlineData(55, 0)]
    [InlineData(20, 20)]
    public void A_step_is_located_from_overlapping_windows(int first, double lag)
    {
        var random = new Random(first);
        double[] scans = [.. Enumerable.Range(0, 60).Select(scan => 3 + (0.02 * random.NextDouble()) + (scan < first ? 0 : 1 - Math.Exp((first - scan - 0.5) / lag)))];
        double[] weights = [11, 27, 35, 35, 27, 11];

        Assert.InRange(StepFit.Locate([.. Enumerable.Range(0, 55).Select(window => weights.Zip(scans[window..], (a, b) => a * b).Sum())], 6, 0.01).Scan, first - 1, first + 1);
    }

    [Theory]
    [InlineData(-8, true)]
    [InlineData(8, false)]
    public void A_rise_that_is_under_way_at_the_start_is_told_from_one_that_begins_later(int first, bool precedes)
    {
        var random = new Random(1);
        double[] scans = [.. Enumerable.Range(0, 60).Select(scan => (0.02 * (random.NextDouble() - 0.5)) + Math.Max(1 - Math.Exp((first - scan) / 25.0), 0))];
        double[] weights = [11, 27, 35, 35, 27, 11];

        var step = StepFit.Locate([.. Enumerable.Range(0, 55).Select(window => weights.Zip(scans[window..], (a, b) => a * b / 146).Sum())], 6, 0.03 * 0.03);

        Assert.Equal(precedes, step.MayPrecede);
    }

    /// <summary>Half an hour in which both ends of one pipe rise by 2 bar an hour.</summary>
    private static VerificationResult Packing(double? volume, double excess, MotionMethod motion = MotionMethod.Auto)
    {
        var definition = Scenario.Reading(Of(Pipe("S", "A", 1e-6) with { Volume = volume }) with { Gas = Methane }, ("p:S", 0), ("p:A", 0), ("q:S", 0), ("q:A", 0)).Network.Definition;
        var network = Network.Create(definition with { Sensors = [.. definition.Sensors.Select(sensor => sensor with { Sigma = 0.005 })] });
        long[] times = [.. Enumerable.Range(0, 30).Select(minute => SimulatedDay.Midnight.AddMinutes(minute).UtcTicks)];
        var batch = new Batch([Series("p:S", 60, 2), Series("p:A", 60, 2), Series("q:S", 10 + excess, 0), Series("q:A", -10, 0)]);
        return Verifier.VerifyBatch(network, batch, new VerificationOptions { Motion = motion });

        // The flicker keeps a series from looking frozen.
        SensorSeries Series(string id, double start, double perHour) =>
            new(id, [.. Enumerable.Range(0, 30).Select(minute => start + (perHour * minute / 60) + (minute % 2 == 0 ? 0.002 : -0.002))], times, 0);
    }
}
