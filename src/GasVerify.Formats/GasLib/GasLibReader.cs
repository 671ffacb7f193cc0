using System.Globalization;
using GasVerify.Core;
using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;

namespace GasVerify.Formats.GasLib;

/// <summary>A valid network in bar and kg/s with GasLib's ids, and a sentence for each thing that was approximated or left out.</summary>
public sealed record GasLibImport(NetworkDefinition Definition, IReadOnlyList<string> Warnings);

/// <summary>Imports the XML files of GasLib, the library of gas network instances.</summary>
public static class GasLibReader
{
    /// <param name="net">The network file.</param>
    /// <param name="scn">A scenario file, which becomes the operating point.</param>
    /// <param name="compressibility">A constant z. Without it z follows each pipe's mean pressure.</param>
    /// <param name="limits">The largest network to accept.</param>
    /// <exception cref="InvalidInputException">A file has faults, each located by its line.</exception>
    public static GasLibImport Read(Stream net, Stream? scn = null, double? compressibility = null, NetworkLimits? limits = null)
    {
        limits ??= new NetworkLimits();
        var log = new ImportLog();
        var file = new NetFile(GasLibElement.Load(net, "net", "network"), compressibility, log);
        var definition = file.Read();
        log.ThrowIfFaulty();
        Validate(definition, limits, file);
        if (scn is not null)
        {
            var nodes = file.Nodes.ToDictionary(node => node.Id);
            var nominations = new ScenarioFile(nodes, log).Read(GasLibElement.Load(scn, "scn", "boundaryValue"));
            var nominated = new NominatedPoint(definition, nodes, nominations, log);
            definition = definition with { OperatingPoint = nominated.Build(withinScenarioBounds: true) };
            log.ThrowIfFaulty();
            definition = definition with { OperatingPoint = ChooseWorkablePoint(Validate(definition, limits, file), nominated, log) };
            log.ThrowIfFaulty();
        }

        return new GasLibImport(definition, log.Warnings);
    }

    private static Network Validate(NetworkDefinition definition, NetworkLimits limits, NetFile file)
    {
        try
        {
            return Network.Create(definition, limits);
        }
        catch (InvalidInputException refusal)
        {
            // A bad z or gas also spoils the resistors' coefficients, which the user never wrote.
            bool gasIsBad = refusal.Errors.Any(error => error.Location.StartsWith("/gas", StringComparison.Ordinal));
            var errors = refusal.Errors.Where(error => !(gasIsBad && error.Location.EndsWith("/coefficient", StringComparison.Ordinal)));
            throw new InvalidInputException([.. errors.Select(error => error with { Location = Locate(error.Location, file) })], refusal.Fault);
        }
    }

    /// <summary>The place in the files that a JSON pointer into the definition stands for.</summary>
    private static string Locate(string pointer, NetFile file) => pointer.Split('/') switch
    {
        [_, "nodes", var index, ..] => file.Nodes[int.Parse(index, CultureInfo.InvariantCulture)].Location,
        [_, "links", var index, ..] => file.Links[int.Parse(index, CultureInfo.InvariantCulture)].Location,
        [_, "gas", "compressibility"] => "compressibility",
        [_, "gas", ..] => file.FirstSource!.Location,
        [_, "operatingPoint", ..] => "scn",
        _ => "net",
    };

    /// <summary>A scenario counts on compressors, which rest here, so its own pressure bound may be too low to carry its demand.</summary>
    private static OperatingPoint ChooseWorkablePoint(Network network, NominatedPoint nominated, ImportLog log)
    {
        var bounded = network.Definition.OperatingPoint!;
        if (Obstacle(network, bounded) is not { } obstacle)
        {
            return bounded;
        }

        var raised = nominated.Build(withinScenarioBounds: false);
        if (Obstacle(network, raised) is null)
        {
            log.Warn("With every station at ratio 1 the scenario's upper pressure bound cannot carry the demand, " +
                "so the held pressure is the node's pressureMax, which is higher");
            return raised;
        }

        log.Warn($"A simulation needs other held pressures or station ratios than this operating point has. {obstacle.TrimEnd('.')}");
        return bounded;
    }

    private static string? Obstacle(Network network, OperatingPoint point)
    {
        var request = new SimulationRequest { OperatingPoint = point };
        return Simulator.Check(network, request, new SimulationLimits()).FirstOrDefault()?.Detail
            ?? Simulator.Run(network, request).Result.Reason;
    }
}
