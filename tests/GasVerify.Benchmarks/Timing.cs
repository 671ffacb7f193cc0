using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace GasVerify.Benchmarks;

/// <summary>Times one workload after another with BenchmarkDotNet, in this process, so that they can share what is prepared.</summary>
internal sealed class Timing(bool once)
{
    private const double LongSeconds = 4;
    private const double VeryLongSeconds = 20;

    private static readonly Job Short = Job.Default.WithIterationTime(TimeInterval.FromMilliseconds(200))
        .WithUnrollFactor(1).WithMinInvokeCount(1).WithEvaluateOverhead(false).WithWarmupCount(8).WithIterationCount(9);

    private static readonly Job Long = Job.Default.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(0).WithIterationCount(3);

    public bool Once => once;

    /// <summary>The result of a first run, and the median time of the later ones. A very long workload runs only that once.</summary>
    public (T Result, double Seconds) Measure<T>(Func<T> workload)
    {
        var stopwatch = Stopwatch.StartNew();
        T result = workload();
        double first = stopwatch.Elapsed.TotalSeconds;
        return (result, once || first > VeryLongSeconds ? first : Median(() => workload(), first > LongSeconds ? Long : Short));
    }

    private static double Median(Action workload, Job job)
    {
        Workload.Current = workload;
        var log = new AccumulationLogger();
        var config = ManualConfig.CreateEmpty()
            .AddJob(job.WithToolchain(InProcessEmitToolchain.Instance))
            .AddLogger(log)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts"))
            .WithOptions(ConfigOptions.DisableLogFile);
        var statistics = BenchmarkRunner.Run<Workload>(config).Reports.SingleOrDefault()?.ResultStatistics;
        return statistics?.Median / 1e9 ?? throw new InvalidOperationException($"BenchmarkDotNet measured nothing: {log.GetLog()}");
    }
}

/// <summary>What BenchmarkDotNet runs. It needs a public class that it can construct and derive from.</summary>
public class Workload
{
    private readonly Action _run = Current ?? (() => { });

    internal static Action? Current { get; set; }

    [Benchmark]
    public void Run() => _run();
}
