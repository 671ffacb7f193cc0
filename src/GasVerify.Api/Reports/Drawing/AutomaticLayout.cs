using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Incremental;
using Microsoft.Msagl.Layout.Initial;
using Microsoft.Msagl.Layout.MDS;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>Places the nodes of a graph that has no coordinates, with the best of MSAGL's methods that its size allows.</summary>
internal static class AutomaticLayout
{
    private const int MostForStress = 700;
    private const int MostForForces = 10_000;
    private const int MostForLibrary = 50_000;
    private const double LinkLength = 30, NodeSize = 15;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static Point[] Of(Graph graph)
    {
        using var patience = new CancellationTokenSource(Patience);
        return Of(graph, patience.Token);
    }

    public static Point[] Of(Graph graph, CancellationToken outOfTime) =>
        (graph.NodeCount <= MostForLibrary ? ByLibrary(graph, outOfTime) : null) ?? InColumns(graph);

    /// <summary>The last resort, in linear time: a column for each distance from the first node of a connected part.</summary>
    private static Point[] InColumns(Graph graph)
    {
        var cells = new (int Column, int Row)?[graph.NodeCount];
        var heights = new int[graph.NodeCount + 1];
        for (int first = 0; first < graph.NodeCount; first++)
        {
            foreach (var (node, steps) in cells[first] is null ? graph.Outward([first]) : [])
            {
                cells[node] = (steps, heights[steps]++);
            }
        }

        double columns = heights.Count(height => height > 0);
        return [.. cells.Select(cell => new Point(1.5 * cell!.Value.Column / columns, (cell.Value.Row + 0.5) / heights[cell.Value.Column]))];
    }

    private static Point[]? ByLibrary(Graph graph, CancellationToken outOfTime)
    {
        var geometry = ToGeometry(graph);
        var cancel = new CancelToken();
        using var registration = outOfTime.Register(() => cancel.Canceled = true);
        try
        {
            MethodFor(geometry).Run(cancel);
        }
        catch (Exception exception) when (cancel.Canceled && exception is OperationCanceledException or AggregateException)
        {
            // The library's parallel loops wrap the cancellation.
            return null;
        }

        Point[] points = [.. geometry.Nodes.Select(node => node.Center)];
        return points.All(point => double.IsFinite(point.X) && double.IsFinite(point.Y)) ? points : null;
    }

    /// <summary>Stress majorisation draws best but costs n² a step; forces cost n log n a step; scaling from pivots takes no steps.</summary>
    private static AlgorithmBase MethodFor(GeometryGraph geometry) => geometry.Nodes.Count switch
    {
        <= MostForStress and var count => Scaling(geometry, steps: Math.Clamp(10_000_000 / (count * count), 25, 200)),
        <= MostForForces => new InitialLayout(
            geometry, new FastIncrementalLayoutSettings { AvoidOverlaps = false, RouteEdges = false, MaxIterations = 40, MinorIterations = 3 }),
        _ => Scaling(geometry, steps: 0),
    };

    private static MdsGraphLayout Scaling(GeometryGraph geometry, int steps) =>
        new(new MdsLayoutSettings { RemoveOverlaps = false, IterationsWithMajorization = steps }, geometry);

    private static GeometryGraph ToGeometry(Graph graph)
    {
        var geometry = new GeometryGraph();
        Node[] nodes = [.. Enumerable.Range(0, graph.NodeCount).Select(_ => new Node(CurveFactory.CreateRectangle(NodeSize, NodeSize, default)))];
        Array.ForEach(nodes, geometry.Nodes.Add);
        foreach (var (from, to) in graph.Ends.Select(Graph.Unordered).Distinct())
        {
            geometry.Edges.Add(new Edge(nodes[from], nodes[to]) { Length = LinkLength });
        }

        return geometry;
    }
}
