using GasVerify.Core.Networks;
using MathNet.Numerics.LinearAlgebra;

namespace GasVerify.Core.Tests.Placement;

/// <summary>The linear laws and sensors of a small, level network as a dense matrix in (u, φ), ranked by its singular values.</summary>
internal sealed class DenseRank(NetworkDefinition definition, Func<Link, bool> inService)
{
    private readonly List<string> _nodes = [.. definition.Nodes.Select(node => node.Id)];
    private readonly List<string> _links = [.. definition.Links.Select(link => link.Id)];

    public static DenseRank OfTheorem5(NetworkDefinition definition) => new(definition, link => link.InService && !link.IsSwitchable);

    public static IEnumerable<Sensor> EverySensor(NetworkDefinition definition) =>
        definition.Nodes.Select(node => Meter(SensorKind.Pressure, node.Id))
            .Concat(definition.Nodes.Where(node => node.Kind != NodeKind.Junction).Select(node => Meter(SensorKind.Injection, node.Id)))
            .Concat(definition.Links.Select(link => Meter(SensorKind.Flow, link.Id)));

    public static Sensor Meter(SensorKind kind, string at) => new() { Id = $"{"pqf"[(int)kind]}{at}", Kind = kind, At = at, Sigma = 0.1 };

    /// <summary>What sensors must reach: the rank of every pressure, injection and pipe flow, and of the <paramref name="possible"/> ones.</summary>
    public int Required(IEnumerable<Sensor> possible) => With(EverySensor(definition)
        .Where(sensor => sensor.Kind != SensorKind.Flow || definition.Links[_links.IndexOf(sensor.At)].IsResistive).Concat(possible));

    public int With(IEnumerable<Sensor> sensors)
    {
        double[][] rows =
        [
            .. definition.Links.Select(Law),
            .. definition.Nodes.Where(node => node.Kind == NodeKind.Junction).Select(node => Row(SensorKind.Injection, node.Id)),
            .. definition.Nodes.Where(node => node.FixedPressure is not null).Select(node => Row(SensorKind.Pressure, node.Id)),
            .. sensors.Select(sensor => Row(sensor.Kind, sensor.At)),
        ];
        return Matrix<double>.Build.DenseOfRowArrays(rows).Svd(computeVectors: false).S.Count(value => value > 1e-11);
    }

    private double[] Law(Link link)
    {
        if (!inService(link))
        {
            return Row(SensorKind.Flow, link.Id);
        }

        double[] row = new double[_nodes.Count + _links.Count];
        if (link is not { IsStation: true, PressureRatio: null })
        {
            double alpha = Math.Pow(link.PressureRatio ?? 1, 2);
            (row[_nodes.IndexOf(link.From)], row[_nodes.IndexOf(link.To)]) = (alpha, -1);
            row[_nodes.Count + _links.IndexOf(link.Id)] = -(link.Coefficient ?? 0) * (1 - ((1 - alpha) * (link.CompressorPosition ?? 0)));
        }

        return row;
    }

    private double[] Row(SensorKind kind, string at) =>
    [
        .. _nodes.Select(node => kind == SensorKind.Pressure && node == at ? 1.0 : 0),
        .. definition.Links.Select(link => kind switch
        {
            SensorKind.Flow when link.Id == at => 1.0,
            SensorKind.Injection when link.From == at => 1,
            SensorKind.Injection when link.To == at => -1,
            _ => 0,
        }),
    ];
}
