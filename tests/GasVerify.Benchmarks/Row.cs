namespace GasVerify.Benchmarks;

/// <summary>One line of the printed table.</summary>
/// <param name="Ours">What GasVerify took.</param>
/// <param name="Beside">What it is compared with, if anything.</param>
/// <param name="Ratio">The two figures' ratio, in words.</param>
/// <param name="Target">The aim, in words.</param>
/// <param name="Met">Whether the aim is reached.</param>
/// <param name="Result">What was computed, as evidence that the work was the same.</param>
internal sealed record Row(string Ours, string Beside, string Ratio, string Target, bool Met, string Result)
{
    public static Row Faster(double seconds, string rival, double rivalSeconds, double target, string result) => new(
        Time(seconds), $"{rival} {Time(rivalSeconds)}", $"{rivalSeconds / seconds:0.0#} × as fast", $"≥ {target} ×",
        rivalSeconds / seconds >= target, result);

    public static Row Within(double seconds, double target, string result) =>
        new(Time(seconds), "", "", $"≤ {Time(target)}", seconds <= target, result);

    public static Row Growth(double many, double one, Func<double, string> format, double target, string result) =>
        new(format(many), $"one copy {format(one)}", $"{many / one:0.0} × as much", $"≤ {target} ×", many / one <= target, result);

    public static string Time(double seconds) => seconds switch
    {
        < 1e-3 => $"{seconds * 1e6:0.0} µs",
        < 1 => $"{seconds * 1e3:0.00} ms",
        _ => $"{seconds:0.00} s",
    };

    public static string Memory(double bytes) => $"{bytes / 1e6:0.0} MB";

    public string Format(string name) => $"| {name} | {Ours} | {Beside} | {Ratio} | {Target} | {(Met ? "yes" : "no")} | {Result} |";
}
