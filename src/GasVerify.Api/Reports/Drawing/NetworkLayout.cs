using System.Runtime.CompilerServices;
using GasVerify.Core.Networks;
using Microsoft.Msagl.Core.Geometry;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>Where each node of a network stands on the sheet, in pixels from its top left corner.</summary>
internal sealed record NetworkLayout(Graph Graph, Point[] Points, Rectangle Sheet, int NodesWithCoordinates)
{
    private const double Width = 860, LeastHeight = 340, MostHeight = 600, Margin = 44;
    private const int SmoothingPasses = 30;

    /// <summary>A revision has one <see cref="Network"/>, so a layout lasts as long as its revision stays in memory.</summary>
    private static readonly ConditionalWeakTable<Network, Lazy<NetworkLayout>> Cache = [];

    public static NetworkLayout Of(Network network) => Cache.GetValue(network, _ => new Lazy<NetworkLayout>(() => Compute(network))).Value;

    private static NetworkLayout Compute(Network network)
    {
        var graph = Graph.Of(network);
        var given = GivenCoordinates(network);
        int count = given.Count(point => point is not null);
        var points = count == given.Length ? [.. given.Select(point => point!.Value)]
            : count == 0 ? AutomaticLayout.Of(graph)
            : Complete(graph, given);

        var box = new Rectangle(points);
        double height = (box.Height / Math.Max(box.Width, 1e-200) * (Width - (2 * Margin))) + (2 * Margin);
        var sheet = new Rectangle(0, 0, Width, Math.Round(Math.Clamp(height, LeastHeight, MostHeight)));
        var frame = new Rectangle(Margin, Margin, Width - Margin, sheet.Height - Margin);

        // Coincident nodes part enough to be told apart: at once in a small network, and after zooming in a large one.
        points = Plane.Separate(Plane.Fit(points, frame), gap: Math.Clamp(500.0 / points.Length, 0.3, 24));
        return new NetworkLayout(graph, Plane.Fit(points, frame, mostStretch: count == 0 ? 1.3 : 1), sheet, count);
    }

    /// <summary>The coordinates with north at the top. If all are the same they say nothing.</summary>
    private static Point?[] GivenCoordinates(Network network)
    {
        Point?[] given = [.. network.Nodes.Select(node => node is { X: { } x, Y: { } y } ? new Point(x, -y) : (Point?)null)];
        return given.OfType<Point>().Distinct().Skip(1).Any() ? given : new Point?[given.Length];
    }

    /// <summary>Lays out the whole graph, pulls the nodes that have coordinates to them, and lets the others follow their neighbours.</summary>
    private static Point[] Complete(Graph graph, Point?[] given)
    {
        var points = Plane.Align(AutomaticLayout.Of(graph), given);
        Point?[] shifts = [.. given.Select((target, node) => target - points[node])];
        int[] anchored = [.. Enumerable.Range(0, given.Length).Where(node => given[node] is not null)];
        int[] followers = [.. graph.Outward(anchored).Where(reached => reached.Steps > 0).Select(reached => reached.Node)];
        for (int pass = 0; pass < SmoothingPasses; pass++)
        {
            foreach (int node in followers)
            {
                shifts[node] = Plane.Mean(graph.Neighbors[node].Select(neighbor => shifts[neighbor]).OfType<Point>());
            }
        }

        return [.. points.Select((point, node) => point + shifts[node].GetValueOrDefault())];
    }
}
