using System.Numerics;
using Microsoft.Msagl.Core.Geometry;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>Moves sets of points about.</summary>
internal static class Plane
{
    private const double GoldenAngle = 2.399963229728653;

    /// <summary>Scales and centres the points to fill <paramref name="frame"/>, stretching one axis by at most the given factor.</summary>
    public static Point[] Fit(Point[] points, Rectangle frame, double mostStretch = 1)
    {
        var box = new Rectangle(points);
        double across = frame.Width / Math.Max(box.Width, 1e-200), down = frame.Height / Math.Max(box.Height, 1e-200);
        (across, down) = (Math.Min(across, mostStretch * down), Math.Min(down, mostStretch * across));
        return [.. points.Select(point => frame.Center + new Point(across * (point.X - box.Center.X), down * (point.Y - box.Center.Y)))];
    }

    /// <summary>Turns, mirrors, scales and shifts the points so that those with a target come nearest to it, in least squares.</summary>
    public static Point[] Align(Point[] points, Point?[] targets)
    {
        // As complex numbers about their centres, the best w = a z has a = Σ w z̄ / Σ |z|², and the best mirror image w = b z̄ has b = Σ w z / Σ |z|².
        int[] known = [.. Enumerable.Range(0, points.Length).Where(index => targets[index] is not null)];
        Point centre = Mean(known.Select(index => points[index])), targetCentre = Mean(known.Select(index => targets[index]!.Value));
        Complex a = 0, b = 0;
        double size = 0, targetSize = 0;
        foreach (int index in known)
        {
            Complex z = ToComplex(points[index] - centre), w = ToComplex(targets[index]!.Value - targetCentre);
            (a, b) = (a + (w * Complex.Conjugate(z)), b + (w * z));
            (size, targetSize) = (size + (z.Magnitude * z.Magnitude), targetSize + (w.Magnitude * w.Magnitude));
        }

        // The least-squares scale shrinks to nothing where the two shapes differ, so the spreads are matched instead.
        bool mirrored = b.Magnitude > a.Magnitude;
        var factor = Complex.FromPolarCoordinates(size > 0 && targetSize > 0 ? Math.Sqrt(targetSize / size) : 1, (mirrored ? b : a).Phase);
        return
        [
            .. points.Select(point => ToComplex(point - centre))
                .Select(z => factor * (mirrored ? Complex.Conjugate(z) : z))
                .Select(w => targetCentre + new Point(w.Real, w.Imaginary)),
        ];
    }

    /// <summary>Moves each point that lies within <paramref name="gap"/> of an earlier one to the next free place on a spiral around it.</summary>
    public static Point[] Separate(Point[] points, double gap)
    {
        var taken = new BoxIndex(cellSize: 2 * gap);
        var turnsTried = new Dictionary<(int, int), int>();
        return Array.ConvertAll(points, point =>
        {
            var crowd = ((int)(point.X / gap), (int)(point.Y / gap));
            var place = point;
            while (taken.Overlaps(BoxIndex.Square(place, gap / 2)))
            {
                int turn = turnsTried[crowd] = turnsTried.GetValueOrDefault(crowd) + 1;
                place = point + (gap * Math.Sqrt(turn + 1) * new Point(Math.Cos(GoldenAngle * turn), Math.Sin(GoldenAngle * turn)));
            }

            taken.Add(BoxIndex.Square(place, gap / 2));
            return place;
        });
    }

    public static Point Mean(IEnumerable<Point> points)
    {
        var (sum, count) = points.Aggregate((Sum: new Point(), Count: 0), (total, point) => (total.Sum + point, total.Count + 1));
        return sum / count;
    }

    private static Complex ToComplex(Point point) => new(point.X, point.Y);
}
