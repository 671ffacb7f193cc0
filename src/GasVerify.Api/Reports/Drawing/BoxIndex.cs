using Microsoft.Msagl.Core.Geometry;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>Boxes filed by the grid cells that they touch, to find overlaps quickly while more are added.</summary>
internal sealed class BoxIndex(double cellSize)
{
    private readonly Dictionary<(int, int), List<Rectangle>> _cells = [];

    public static Rectangle Square(Point centre, double radius) => new(centre - new Point(radius, radius), centre + new Point(radius, radius));

    public void Add(Rectangle box)
    {
        foreach (var cell in CellsOf(box))
        {
            _cells.TryAdd(cell, []);
            _cells[cell].Add(box);
        }
    }

    public bool Overlaps(Rectangle box) =>
        CellsOf(box).Any(cell => _cells.TryGetValue(cell, out var boxes) && boxes.Exists(other => other.Intersects(box)));

    private IEnumerable<(int, int)> CellsOf(Rectangle box)
    {
        for (int column = Cell(box.Left); column <= Cell(box.Right); column++)
        {
            for (int row = Cell(box.Bottom); row <= Cell(box.Top); row++)
            {
                yield return (column, row);
            }
        }
    }

    private int Cell(double coordinate) => (int)Math.Floor(coordinate / cellSize);
}
