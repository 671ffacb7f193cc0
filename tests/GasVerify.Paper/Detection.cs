using GasVerify.Core.Forecasting;
using GasVerify.Core.Numerics;
using GasVerify.Core.Verification;

namespace GasVerify.Paper;

/// <summary>Samples needed and detection rates, all at a false-alarm setting of 0.001.</summary>
internal static class Detection
{
    private static readonly int[] ShortBatches = [52, 56, 56, 70, 15];
    private static readonly double[] NoiseLevels = [6, 8, 10, 12, 14];

    public static void PrintSamplesNeeded() => Table.Print(
        "Samples for 99.9 % detection",
        ["case", "believed", "actual", "noise %", "λ per sample", "paper", "Theorem 4", "GasVerify"],
        from paperCase in PaperCase.Tabled
        let forecast = paperCase.Forecast(1)
        select (string[])
        [
            paperCase.Name, paperCase.Believed, paperCase.Actual, $"{paperCase.Noise}", $"{forecast.Curve[0].Noncentrality:F4}",
            $"{paperCase.Published!.Samples}", $"{forecast.Published.SamplesNeeded}", $"{forecast.SamplesNeeded}",
        ]);

    public static void PrintSimulated(int runs)
    {
        Table.Print(
            $"Detection and false alarms in %, {runs:N0} runs, with 95 % intervals",
            ["case", "samples", "forecast", "simulated", "false alarms", "inconclusive"],
            PaperCase.Tabled.Zip(ShortBatches, (paperCase, samples) => StudyRow(paperCase, samples, runs)));
        Table.Print(
            $"Detection in % at the paper's sample counts, {runs:N0} runs",
            ["case", "samples", "paper, simulated", "paper, asymptotic", "Theorem 4", "GasVerify, forecast", "GasVerify, simulated"],
            PaperCase.Tabled.Select(paperCase => PublishedRow(paperCase, runs)));
    }

    public static void PrintAgainstNoise(int runs)
    {
        (int Samples, double Limit)[] published = [(35, 6.6), (40, 7), (45, 7.5)];
        Table.Print(
            $"The most noise in % for 99.9 % detection, and detection in % by noise: forecast / simulated, {runs:N0} runs",
            ["case", "samples", "paper", "Theorem 4", "GasVerify", .. NoiseLevels.Select(noise => $"at {noise} %")],
            from paperCase in PaperCase.All.Where(paperCase => paperCase.Number == 1)
            from row in published
            select (string[])
            [
                paperCase.Name, $"{row.Samples}", paperCase.NetworkNumber == 1 ? $"{row.Limit:F1}" : "",
                MostNoise(paperCase, forecast => forecast.Published.SamplesNeeded <= row.Samples),
                MostNoise(paperCase, forecast => forecast.SamplesNeeded <= row.Samples),
                .. NoiseLevels.Select(paperCase.WithNoise).Select(noisy =>
                    $"{100 * noisy.Forecast(row.Samples).Curve[0].DetectionProbability:F1} / {100 * Simulate(noisy, row.Samples, runs):F1}"),
            ]);
    }

    private static string[] StudyRow(PaperCase paperCase, int samples, int runs)
    {
        var study = Study.Run(paperCase.Network, new StudyRequest
        {
            Believed = PaperCase.States(paperCase.Believed),
            Changes = PaperCase.States(paperCase.Actual),
            Samples = samples,
            Runs = runs,
            Seed = paperCase.Seed,
            Locate = false,
        });
        return
        [
            paperCase.Name, $"{samples}", $"{100 * paperCase.Forecast(samples).Curve[0].DetectionProbability:F3}", Table.Percent(study.Detection),
            Table.Percent(study.FalseAlarm), $"{study.ChangedVerdicts.Inconclusive + study.UnchangedVerdicts.Inconclusive}",
        ];
    }

    private static string[] PublishedRow(PaperCase paperCase, int runs)
    {
        var (samples, simulated, asymptotic) = paperCase.Published!;
        var forecast = paperCase.Forecast(samples);
        var (point, degrees) = (forecast.Curve[0], forecast.Published.DegreesOfFreedom);
        double theorem = NoncentralChiSquare.Tail(ChiSquare.Quantile(0.001, degrees), degrees, point.Noncentrality);
        return
        [
            paperCase.Name, $"{samples}", $"{simulated:F2}", $"{asymptotic:F2}", $"{100 * theorem:F2}",
            $"{100 * point.DetectionProbability:F3}", $"{100 * Simulate(paperCase, samples, runs):F3}",
        ];
    }

    private static double Simulate(PaperCase paperCase, int samples, int runs) =>
        paperCase.OnChangedBatches(samples, runs, batch => paperCase.Verify(batch, PaperCase.RejectOnly).Verdict == Verdict.Mismatch ? 1.0 : 0)
            .Average();

    /// <summary>In steps of 0.1 %.</summary>
    private static string MostNoise(PaperCase paperCase, Func<ChangeForecast, bool> suffices) =>
        $"{Enumerable.Range(40, 160).Select(tenths => tenths / 10.0).TakeWhile(noise => suffices(paperCase.WithNoise(noise).Forecast(1))).Last():F1}";
}
