using Microsoft.Msagl.Core.Geometry;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>
/// Places labels so that none covers another or a symbol, as a map does: in order of importance, each at the first zoom level that has
/// room for it. A label keeps its side at the deeper levels.
/// </summary>
internal sealed class LabelPlacer
{
    private const double CellSize = 40, LineSampleStep = 5, LeaderStep = 22;
    private const int MostSamplesOfLine = 40, LongestLeaderSteps = 7;

    private static readonly Point[] Sides = [new(0, -1), new(0, 1), new(1, 0), new(-1, 0), new(1, -1), new(-1, -1), new(1, 1), new(-1, 1)];

    private readonly BoxIndex _covered = new(CellSize), _nodes = new(CellSize), _lines = new(CellSize);
    private readonly Rectangle _sheet;
    private readonly double _zoom;

    private LabelPlacer(Scene scene, IEnumerable<(Point At, double Radius)> symbols, int level)
    {
        _zoom = 1 << level;
        _sheet = new Rectangle(new Point(), _zoom * scene.Sheet.RightTop);
        foreach (var (at, radius) in symbols)
        {
            _covered.Add(BoxIndex.Square(_zoom * at, radius));
        }

        foreach (var node in scene.Nodes.Values)
        {
            _nodes.Add(BoxIndex.Square(_zoom * node, 3));
        }

        foreach (var arc in scene.Links.Values)
        {
            int samples = Math.Min((int)(_zoom * arc.Length / LineSampleStep), MostSamplesOfLine);
            for (int sample = 1; sample < samples; sample++)
            {
                _lines.Add(BoxIndex.Square(_zoom * arc.At((double)sample / samples), 1));
            }
        }
    }

    /// <summary>The labels that found room by <paramref name="deepestLevel"/>, each with its offset and the level at which it did.</summary>
    public static List<Label> Place(Scene scene, IReadOnlyList<(Point At, double Radius)> symbols, IReadOnlyList<Label> labels, int deepestLevel)
    {
        List<Label> placed = [], waiting = [.. labels];
        for (int level = 0; level <= deepestLevel && waiting.Count > 0; level++)
        {
            var placer = new LabelPlacer(scene, symbols, level);
            placed.ForEach(placer.Occupy);
            waiting.RemoveAll(label =>
            {
                if (label.Level > level || placer.FindRoom(label) is not { } found)
                {
                    return false;
                }

                placer.Occupy(found);
                placed.Add(found with { Level = level });
                return true;
            });
        }

        return placed;
    }

    /// <summary>Beside the anchor if there is room; a callout may move out. Clear of the lines if it can be, and a callout may hide nodes.</summary>
    private Label? FindRoom(Label label)
    {
        Label[] free =
        [
            .. from steps in Enumerable.Range(0, label.IsCallout ? LongestLeaderSteps + 1 : 1)
               from side in Sides
               let moved = label with { Offset = OffsetOf(label, side, steps) }
               where _sheet.Contains(moved.BoxAt(_zoom)) && !_covered.Overlaps(moved.BoxAt(_zoom))
               select moved,
        ];
        Label[] offNodes = Array.FindAll(free, moved => !_nodes.Overlaps(moved.BoxAt(_zoom)));
        return Array.Find(offNodes, moved => !_lines.Overlaps(moved.BoxAt(_zoom))) ?? offNodes.FirstOrDefault() ?? (label.IsCallout ? free.FirstOrDefault() : null);
    }

    private static Point OffsetOf(Label label, Point side, int steps)
    {
        double gap = label.Clearance + (label.IsCallout ? 8 : 2) + (steps * LeaderStep / side.Length);
        return new Point(side.X * (gap + (label.Size.X / 2)), side.Y * (gap + (label.Size.Y / 2)));
    }

    private void Occupy(Label label)
    {
        _covered.Add(label.BoxAt(_zoom));
        var leader = label.LeaderEnd;
        for (double along = 0; label.IsCallout && along < leader.Length; along += LineSampleStep)
        {
            _lines.Add(BoxIndex.Square((_zoom * label.Anchor) + (along / leader.Length * leader), 1));
        }
    }
}
