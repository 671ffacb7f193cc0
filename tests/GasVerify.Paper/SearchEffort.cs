using GasVerify.Core.Hydraulics;
using GasVerify.Core.Verification;

namespace GasVerify.Paper;

/// <summary>The time to enumerate every topology over the time that the guided search takes, at 100 samples and 10 % noise.</summary>
internal static class SearchEffort
{
    private const int Samples = 100;

    // Seconds when the belief is right, when it is wrong, and for the enumeration.
    private static readonly (double Right, double Wrong, double Enumeration)[] Published =
        [(2.56, 0.54, 5.30), (2.89, 0.62, 5.56), (2.01, 1.48, 4.14), (3.44, 0.64, 5.36), (2.80, 1.43, 9.76), (1.57, 0.62, 9.84)];

    public static void Print(int runs)
    {
        // The first calls are slow, until the runtime has optimised them.
        Row(PaperCase.All[0], Published[0], runs);
        Table.Print(
            $"Exhaustive over guided run time: paper / GasVerify, and topologies fitted, {runs:N0} runs",
            ["case", "belief right", "belief wrong", "fits, exhaustive", "fits, right", "fits, wrong"],
            PaperCase.All.Zip(Published, (paperCase, published) => Row(paperCase.WithNoise(10), published, runs)));
    }

    private static string[] Row(PaperCase paperCase, (double Right, double Wrong, double Enumeration) published, int runs)
    {
        // A failed fit test would end the enumeration before it starts, so that is timed on unchanged batches.
        var all = Measure(paperCase, paperCase.Believed, SearchMethod.Exhaustive, runs);
        var right = Measure(paperCase, paperCase.Believed, SearchMethod.Guided, runs);
        var wrong = Measure(paperCase, paperCase.Actual, SearchMethod.Guided, runs);
        return
        [
            paperCase.Name,
            $"{published.Enumeration / published.Right:F1} / {all.Time / right.Time:F1}",
            $"{published.Enumeration / published.Wrong:F1} / {all.Time / wrong.Time:F1}",
            $"{all.Fits:F1}", $"{right.Fits:F1}", $"{wrong.Fits:F1}",
        ];
    }

    /// <summary>Processor time on one thread, which other programs on the machine disturb less than the clock.</summary>
    private static (TimeSpan Time, double Fits) Measure(PaperCase paperCase, string actual, SearchMethod search, int runs)
    {
        var (scenario, options) = (paperCase.ScenarioOf(actual), PaperCase.RejectOnly with { Search = search });
        var batches = Enumerable.Range(0, runs).Select(run => scenario.Draw(Samples, new SeededRandom(paperCase.Seed, run))!).ToArray();
        var started = Environment.CpuUsage.TotalTime;
        double fits = batches.Average(batch => paperCase.Verify(batch, options).Candidates.All.Count);
        return (Environment.CpuUsage.TotalTime - started, fits);
    }
}
