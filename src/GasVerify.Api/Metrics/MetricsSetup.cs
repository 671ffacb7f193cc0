using OpenTelemetry.Metrics;

namespace GasVerify.Api.Metrics;

internal static class MetricsSetup
{
    public const string Path = "/metrics";

    public static void AddMetrics(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<JobMetrics>().AddSingleton<QueueMetrics>();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(JobMetrics.MeterName, "Microsoft.AspNetCore.Hosting")
            .AddInstrumentation<QueueMetrics>()
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
    }

    public static void MapMetrics(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint(Path);
        app.Services.GetRequiredService<JobMetrics>().StartAtZero();
    }
}
