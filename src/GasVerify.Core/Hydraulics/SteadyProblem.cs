using GasVerify.Core.Networks;

namespace GasVerify.Core.Hydraulics;

/// <summary>A topology and a checked operating point by index, with the nodes that lossless links tie together merged into groups.</summary>
internal sealed class SteadyProblem
{
    public SteadyProblem(Network network, Topology topology, OperatingPoint point)
    {
        Network = network;
        Held = [.. network.Nodes.Select(node => node.FixedPressure ?? point.Pressures?.GetValueOrDefault(node.Id, double.NaN) ?? double.NaN)];
        Injections = [.. network.Nodes.Select(node => point.Injections?.GetValueOrDefault(node.Id) ?? 0)];
        Ratio = [.. network.Links.Select(link => link.PressureRatio ?? point.PressureRatios?.GetValueOrDefault(link.Id, 1) ?? 1)];
        int[] inService = [.. Enumerable.Range(0, topology.Count).Where(link => topology[link])];
        PartPressure = FindPartPressures(inService);

        var supplied = inService.Where(link => IsSupplied(network.From[link])).ToLookup(link => network.Links[link].IsResistive);
        Pipes = [.. supplied[true]];
        LosslessLinks = [.. supplied[false]];
        var groups = new PressureGroups(Held.Length);
        foreach (int link in LosslessLinks)
        {
            groups.Tie(link, network.From[link], network.To[link], Ratio[link]);
        }

        Groups = [.. Enumerable.Range(0, Held.Length).Select(groups.Find)];
        Obstacle = FindCutOffNodes() ?? FindContradiction(groups);
    }

    public Network Network { get; }

    /// <summary>Each node's held pressure, or NaN.</summary>
    public double[] Held { get; }

    /// <summary>Each node's set injection; 0 at a held node.</summary>
    public double[] Injections { get; }

    /// <summary>Each link's pressure ratio at this operating point.</summary>
    public double[] Ratio { get; }

    /// <summary>For each node a pressure that is held in its connected part, or NaN on an island.</summary>
    public double[] PartPressure { get; }

    /// <summary>The pipes and resistors in service, islands aside.</summary>
    public int[] Pipes { get; }

    /// <summary>The valves, short pipes and stations in service, islands aside.</summary>
    public int[] LosslessLinks { get; }

    /// <summary>For each node the one that stands for its group, and its pressure over that one's.</summary>
    public (int Root, double Factor)[] Groups { get; }

    /// <summary>Why no steady state exists whatever the pipes' coefficients are, or null.</summary>
    public string? Obstacle { get; }

    public bool IsHeld(int node) => !double.IsNaN(Held[node]);

    public bool IsSupplied(int node) => !double.IsNaN(PartPressure[node]);

    public string NameOfNode(int node) => Phrases.Quote(Network.Nodes[node].Id);

    private double[] FindPartPressures(int[] inService)
    {
        var parts = new PressureGroups(Held.Length);
        foreach (int link in inService)
        {
            parts.Tie(link, Network.From[link], Network.To[link], 1);
        }

        double[] byRoot = [.. Enumerable.Repeat(double.NaN, Held.Length)];
        foreach (int node in Enumerable.Range(0, Held.Length).Where(IsHeld))
        {
            byRoot[parts.Find(node).Root] = Held[node];
        }

        return [.. Enumerable.Range(0, Held.Length).Select(node => byRoot[parts.Find(node).Root])];
    }

    private string? FindCutOffNodes()
    {
        var cutOff = Enumerable.Range(0, Held.Length).Where(node => !IsSupplied(node) && Injections[node] != 0).ToList();
        if (cutOff.Count == 0)
        {
            return null;
        }

        var demands = cutOff.FindAll(node => Injections[node] < 0);
        var (noun, nodes) = demands.Count > 0 ? ("demand", demands) : ("supply", cutOff);
        string ids = Phrases.List(nodes.ConvertAll(node => Network.Nodes[node].Id));
        return $"The {noun} at {(nodes.Count == 1 ? "node" : "nodes")} {ids} is cut off from every held pressure.";
    }

    private string? FindContradiction(PressureGroups groups)
    {
        if (groups.ContradictingLinks is [var link, ..])
        {
            return $"Link {Phrases.Quote(Network.Links[link].Id)} completes a loop without resistance " +
                $"whose pressure ratios contradict each other, at node {NameOfNode(Network.To[link])}.";
        }

        return groups.Contradictions(Held)
            .Select(pair => $"The pressures held at nodes {NameOfNode(pair.Other)} and {NameOfNode(pair.Node)} contradict each other: " +
                "valves, short pipes or stations in service tie them together.")
            .FirstOrDefault();
    }
}
