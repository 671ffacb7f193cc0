using GasVerify.Api.Jobs;
using GasVerify.Api.Networks;
using GasVerify.Core;
using GasVerify.Core.Placement;

namespace GasVerify.Api.Placements;

internal sealed class PlacementJob(Limits limits) : JobKind<PlacementRequest, PlacementResult>
{
    /// <summary>From this size on, even the observable goal can take a second.</summary>
    private const int LongFromLinks = 1000;

    private const string Candidates = """
        [
          { "id": "PT-Source", "kind": "pressure", "at": "Source", "sigma": 0.05, "bias": 0.03, "cost": 4 },
          { "id": "PT-Hub", "kind": "pressure", "at": "Hub", "sigma": 0.05, "bias": 0.03, "cost": 6 },
          { "id": "PT-Tie", "kind": "pressure", "at": "Tie", "sigma": 0.05, "bias": 0.03, "cost": 7 },
          { "id": "PT-Town", "kind": "pressure", "at": "Town", "sigma": 0.05, "bias": 0.03, "cost": 5 },
          { "id": "FT-Town", "kind": "injection", "at": "Town", "sigma": 0.3, "bias": 0.2, "cost": 20 },
          { "id": "FT-Plant", "kind": "injection", "at": "Plant", "sigma": 0.3, "bias": 0.1, "cost": 15 },
          { "id": "FT-P3", "kind": "flow", "at": "P3", "sigma": 0.3, "bias": 0.1, "cost": 30 }
        ]
        """;

    public override string Collection => "placements";

    public override string Summary => "Choose which sensors to install";

    public override string Description =>
        "`observable` finds the cheapest candidates that determine every pressure and flow, exactly. `detectable` finds cheap ones with "
        + "which a verification of so many `samples` detects each single change, and lists the `blindSpots` that no candidate reveals.";

    public override IReadOnlyList<(string Title, string Json)> Examples =>
    [
        ("Detect a change of V1, from no sensors",
            $$"""{ "goal": "detectable", "samples": 30, "keepExisting": false, "candidates": {{Candidates}} }"""),
        ("Determine the state, from no sensors",
            $$"""{ "goal": "observable", "keepExisting": false, "candidates": {{Candidates}} }"""),
    ];

    protected override ValueTask<Submission<PlacementRequest>> AcceptAsync(PlacementRequest request, NetworkRevision revision)
    {
        var network = revision.Network;
        var sizes = new PlacementLimits(limits.PlacementCandidates, limits.PlacementSize);
        InvalidInputException.ThrowIfAny([.. SensorPlanner.Check(network, request, sizes)]);
        var filled = request with
        {
            Believed = request.Believed ?? new Dictionary<string, bool>(),
            OperatingPoint = request.OperatingPoint ?? (request.Samples is null ? null : network.Definition.OperatingPoint),
        };
        return new(new Submission<PlacementRequest>(filled, IsLong: request.Samples is not null || network.Links.Count >= LongFromLinks));
    }

    protected override ValueTask<PlacementResult> RunAsync(PlacementRequest request, JobRun run) =>
        new(SensorPlanner.Run(run.Network, request, run, run.Cancellation));

    protected override object Outline(PlacementResult result) => new { result.Summary, result.Cost, result.Optimal };
}
