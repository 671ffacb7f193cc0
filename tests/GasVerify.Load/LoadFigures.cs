using GasVerify.Api.Tests;

namespace GasVerify.Load;

/// <summary>What one store's run measured, as a row of a Markdown table.</summary>
/// <param name="Store">The store.</param>
/// <param name="Loaded">Each verification under load.</param>
/// <param name="Duration">From the first one's submission to the last one's verdict.</param>
/// <param name="Idle">Each verification that had the process to itself.</param>
/// <param name="Lost">How many of those asked for are not stored as succeeded afterwards.</param>
internal sealed record LoadFigures(StoreKind Store, Outcome[] Loaded, TimeSpan Duration, Outcome[] Idle, int Lost)
{
    public const string Heading = """
        | store | jobs a second | median under load | 99th percentile | median when idle | 99th percentile | lost | 5xx | other faults |
        |---|---|---|---|---|---|---|---|---|
        """;

    public bool IsSound => Lost == 0 && All.All(outcome => outcome.IsRight);

    public string Row => "| " + string.Join(
        " | ",
        Store == StoreKind.Sqlite ? "SQLite" : "PostgreSQL",
        $"{Loaded.Count(outcome => outcome.IsRight) / Duration.TotalSeconds:0}",
        Percentile(Loaded, 0.5),
        Percentile(Loaded, 0.99),
        Percentile(Idle, 0.5),
        Percentile(Idle, 0.99),
        Lost,
        All.Count(outcome => outcome.Status >= 500),
        All.Count(outcome => outcome is { IsRight: false, Status: < 500 })) + " |";

    private IEnumerable<Outcome> All => Loaded.Concat(Idle);

    private static string Percentile(Outcome[] outcomes, double share) => outcomes is []
        ? "none"
        : $"{outcomes.Select(outcome => outcome.Latency.TotalMilliseconds).Order().ElementAt((int)Math.Ceiling(share * outcomes.Length) - 1):0.0} ms";
}

/// <summary>One verification as its client saw it.</summary>
/// <param name="Status">The reply's status, or 0 if there was none.</param>
/// <param name="JobId">Null unless it was accepted.</param>
/// <param name="IsRight">Whether the reply had the verdict that the simulation implies.</param>
/// <param name="Latency">From submission to reply.</param>
internal sealed record Outcome(int Status, string? JobId, bool IsRight, TimeSpan Latency);
