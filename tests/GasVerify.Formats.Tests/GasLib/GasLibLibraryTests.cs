using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Formats.GasLib;

namespace GasVerify.Formats.Tests.GasLib;

public class GasLibLibraryTests
{
    [TheoryWith(Needs.Shared)]
    [InlineData("11", 11, 1)]
    [InlineData("24", 24, 1)]
    [InlineData("39", 39, 1)]
    [InlineData("40", 40, 1)]
    [InlineData("134", 134, 1)]
    [InlineData("135", 135, 1)]
    [InlineData("582", 582, 1)]
    [InlineData("2607", 2607, 1)]
    [InlineData("4197", 4197, 1)]
    [InlineData("Integration", 11, 4)]
    public void Every_instance_loads_with_a_steady_state(string name, int nodes, int parts) => Assert.All(Files(name, "*.scn"), scenario =>
    {
        var (definition, warnings) = Import(name, scenario, null);

        Assert.Equal(nodes, definition.Nodes.Count(node => node is { X: not null, Y: not null }));
        Assert.Equal(parts, definition.OperatingPoint!.Pressures!.Count);
        Assert.DoesNotContain(warnings, warning => warning.Contains("A simulation needs"));
        Assert.Equal(name == "39", warnings.Any(warning => warning.Contains("taken to be in 1000m_cube_per_hour")));
    });

    [TheoryWith(Needs.Shared)]
    [InlineData("39")]
    [InlineData("40")]
    [InlineData("135")]
    public void Imported_networks_give_the_reference_pressures(string name)
    {
        var definition = Import(name, Files(name, "*.scn")[0], 0.9).Definition;
        var point = definition.OperatingPoint! with { Pressures = CaseFiles.Network($"gaslib-{name}").OperatingPoint!.Pressures };

        var state = Simulator.Run(Network.Create(definition), new SimulationRequest { OperatingPoint = point }).Result.State!;

        Assert.All(
            CaseFiles.Expected($"gaslib-{name}").GetProperty("steadyPressures").EnumerateObject(),
            expected => Assert.Equal(expected.Value.GetDouble(), state.Pressures[expected.Name]!.Value, 0.1));
    }

    [FactWith(Needs.Shared)]
    public void Sources_with_another_gas_are_named() =>
        Assert.Contains(Import("582", Files("582", "*.scn")[0], null).Warnings,
            warning => warning.StartsWith("The gas of source 'source_1'", StringComparison.Ordinal));

    private static string[] Files(string name, string pattern) =>
        [.. Directory.GetFiles(Repository.Shared("data", "gaslib", $"GasLib-{name}"), pattern).Order()];

    private static GasLibImport Import(string name, string scenario, double? compressibility)
    {
        using var net = File.OpenRead(Files(name, "*.net").Single());
        using var scn = File.OpenRead(scenario);
        return GasLibReader.Read(net, scn, compressibility);
    }
}
