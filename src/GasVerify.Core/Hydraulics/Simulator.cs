using GasVerify.Core.Networks;

namespace GasVerify.Core.Hydraulics;

/// <summary>Computes the steady state for a topology and an operating point, and draws noisy readings of it.</summary>
public static class Simulator
{
    private static readonly Bounds Interval = new(0.001, 86_400, "s");

    /// <summary>The faults of a request, each with its JSON pointer.</summary>
    public static IEnumerable<InputError> Check(Network network, SimulationRequest request, SimulationLimits limits)
    {
        try
        {
            Prepare(network, request, limits);
            return [];
        }
        catch (InvalidInputException refusal)
        {
            return refusal.Errors;
        }
    }

    /// <exception cref="InvalidInputException">The request has faults. Only <see cref="Check"/> applies a size limit.</exception>
    public static Simulation Run(Network network, SimulationRequest request, CancellationToken cancellation = default)
    {
        var solver = Prepare(network, request, new SimulationLimits { MaxReadings = long.MaxValue });
        var nominal = solver.Solve(cancellation: cancellation);
        if (!nominal.Feasible)
        {
            return new Simulation(new SimulationResult { Feasible = false, Reason = nominal.Reason }, null);
        }

        var warnings = WarningsAbout(network, nominal, solver.Ratio).ToList();
        if (request.OperatingPoint is { Injections: null } && network.Definition.OperatingPoint?.Injections?.Count > 0)
        {
            warnings.Add("The request's operatingPoint replaces the network's as a whole and has no injections, so there is no demand.");
        }

        var result = new SimulationResult { Feasible = true, State = nominal.ById(network), Warnings = warnings };
        if (request.Samples is not { } samples)
        {
            return new Simulation(result, null);
        }

        var random = new SeededRandom(request.Seed);
        var actual = solver.Draw(nominal, random, cancellation);
        if (!actual.Feasible)
        {
            warnings.Add($"The batch leaves out the pipes' tolerances, because no draw of them had a steady state. {actual.Reason}");
        }

        long interval = TimeSpan.FromSeconds(request.IntervalSeconds).Ticks;
        long[] times = [.. Enumerable.Range(0, samples).Select(sample => request.StartTime.UtcTicks + sample * interval)];
        return new Simulation(result, SimulatedReadings.DrawBatch(network, actual.Feasible ? actual : nominal, times, random, cancellation));
    }

    /// <summary>The request's operating point, else the network's, else one with no demand.</summary>
    internal static OperatingPoint OperatingPointOf(Network network, OperatingPoint? requested) =>
        requested ?? network.Definition.OperatingPoint ?? new OperatingPoint();

    /// <summary>The faults of a request's <c>operatingPoint</c>, among them that neither it nor the network has a usable one.</summary>
    internal static IEnumerable<InputError> CheckOperatingPoint(Network network, OperatingPoint? requested)
    {
        if (requested is null && network.Definition.OperatingPoint is null)
        {
            return [new InputError("/operatingPoint", "The network has no operatingPoint, so the request needs one.")];
        }

        var errors = network.CheckOperatingPoint(requested, "/operatingPoint");
        return OperatingPointOf(network, requested).Pressures?.Count > 0 || network.Nodes.Any(node => node.FixedPressure is not null)
            ? errors
            : errors.Append(new InputError("/operatingPoint/pressures", "The operating point must hold the pressure of at least one node."));
    }

    /// <summary>Checks the request and sets up its solver, which refuses a mesh that is too dense.</summary>
    private static SteadySolver Prepare(Network network, SimulationRequest request, SimulationLimits limits)
    {
        InvalidInputException.ThrowIfAny(
        [
            .. network.CheckTopology(request.Topology, "/topology"),
            .. CheckOperatingPoint(network, request.OperatingPoint),
            .. CheckBatch(network, request, limits),
        ]);
        return new SteadySolver(network, network.Apply(request.Topology, network.Topology), OperatingPointOf(network, request.OperatingPoint));
    }

    private static IEnumerable<InputError> CheckBatch(Network network, SimulationRequest request, SimulationLimits limits)
    {
        long readings = (long)(request.Samples ?? 0) * network.Sensors.Count;
        if (request.Samples < 1)
        {
            yield return new InputError("/samples", $"samples must be at least 1, not {request.Samples}.");
        }
        else if (request.Samples is not null && readings == 0)
        {
            yield return new InputError("/samples", "The network has no sensors to draw readings for.");
        }
        else if (readings > limits.MaxReadings)
        {
            yield return new InputError("/samples",
                $"{request.Samples} samples of {network.Sensors.Count} sensors are {readings} readings; the limit is {limits.MaxReadings}.");
        }

        if (!Interval.Contains(request.IntervalSeconds))
        {
            yield return new InputError("/intervalSeconds", $"intervalSeconds {Interval.Complaint(request.IntervalSeconds)}.");
        }
        else if (readings <= limits.MaxReadings
            && request.Samples * request.IntervalSeconds > (DateTimeOffset.MaxValue - request.StartTime).TotalSeconds)
        {
            yield return new InputError("/startTime", "From this startTime the batch would end after the year 9999.");
        }
    }

    private static IEnumerable<string> WarningsAbout(Network network, SteadyState state, double[] ratios)
    {
        string[] islands = [.. network.Nodes.Where((_, node) => double.IsNaN(state.Pressures[node])).Select(node => node.Id)];
        if (islands.Length > 0)
        {
            yield return $"No held pressure reaches these nodes, so their pressure is null and is not read: {Phrases.List(islands)}.";
        }

        string[] backward = [.. network.Links.Where((_, link) => ratios[link] != 1 && state.Flows[link] < 0).Select(link => link.Id)];
        if (backward.Length > 0)
        {
            yield return $"Gas flows from outlet to inlet through these links with a pressure ratio: {Phrases.List(backward)}.";
        }
    }
}
