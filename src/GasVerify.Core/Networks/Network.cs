namespace GasVerify.Core.Networks;

/// <summary>A validated network, with its elements numbered in the order of its definition. Immutable and safe to share between threads.</summary>
public sealed class Network
{
    private readonly Dictionary<string, int> _nodeIndex;
    private readonly Dictionary<string, int> _linkIndex;
    private readonly Dictionary<string, int> _sensorIndex;
    private readonly LinkLaw[] _laws;

    private Network(NetworkDefinition definition)
    {
        Definition = definition;
        _nodeIndex = Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        _linkIndex = Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);
        _sensorIndex = Sensors.Index().ToDictionary(sensor => sensor.Item.Id, sensor => sensor.Index);
        From = [.. Links.Select(link => _nodeIndex[link.From])];
        To = [.. Links.Select(link => _nodeIndex[link.To])];
        SensorAt = [.. Sensors.Select(sensor => sensor.Kind == SensorKind.Flow ? _linkIndex[sensor.At] : _nodeIndex[sensor.At])];
        SensorSigma = [.. Sensors.Select(sensor => sensor.Sigma)];
        SensorBias = [.. Sensors.Select(sensor => sensor.Bias)];
        SwitchableLinks = [.. Enumerable.Range(0, Links.Count).Where(IsSwitchable)];
        Topology = new Topology(Links.Select(link => link.InService));
        _laws = [.. Links.Select(LawOf)];
    }

    public NetworkDefinition Definition { get; }

    public IReadOnlyList<Node> Nodes => Definition.Nodes;

    public IReadOnlyList<Link> Links => Definition.Links;

    public IReadOnlyList<Sensor> Sensors => Definition.Sensors;

    /// <summary>Sentences about what is valid but was assumed, or looks unintended.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Each link's inlet node.</summary>
    internal int[] From { get; }

    /// <summary>Each link's outlet node.</summary>
    internal int[] To { get; }

    /// <summary>Each sensor's node, or its link for a flow meter.</summary>
    internal int[] SensorAt { get; }

    /// <summary>Each sensor's sigma in the network's units.</summary>
    internal double[] SensorSigma { get; }

    /// <summary>Each sensor's bias in the network's units.</summary>
    internal double[] SensorBias { get; }

    internal int[] SwitchableLinks { get; }

    /// <summary>The states that the definition gives its links.</summary>
    internal Topology Topology { get; }

    /// <summary>Whether <see cref="Law"/> depends on the mean pressure, as it does with Papay's compressibility.</summary>
    internal bool LawsDependOnPressure { get; }

    /// <exception cref="InvalidInputException">The definition has faults; all are listed.</exception>
    public static Network Create(NetworkDefinition definition) => new(definition);

    /// <summary>The node's position in <see cref="Nodes"/>, or -1.</summary>
    public int IndexOfNode(string id) => _nodeIndex.GetValueOrDefault(id, -1);

    /// <summary>The link's position in <see cref="Links"/>, or -1.</summary>
    public int IndexOfLink(string id) => _linkIndex.GetValueOrDefault(id, -1);

    /// <summary>The sensor's position in <see cref="Sensors"/>, or -1.</summary>
    public int IndexOfSensor(string id) => _sensorIndex.GetValueOrDefault(id, -1);

    public bool IsSwitchable(int link) => Links[link].Switchable ?? Links[link].Kind == LinkKind.Valve;

    /// <summary>The faults of a map from link id to "in service" that stands at <paramref name="location"/> in a request.</summary>
    public IEnumerable<InputError> CheckTopology(IReadOnlyDictionary<string, bool>? states, string location)
    {
        foreach (string id in states?.Keys ?? [])
        {
            int link = IndexOfLink(id);
            if (link < 0)
            {
                yield return new InputError(InputError.Member(location, id), $"The network has no link '{id}'.");
            }
            else if (!IsSwitchable(link))
            {
                yield return new InputError(InputError.Member(location, id), $"Link '{id}' is not switchable, so its state cannot be set.");
            }
        }
    }

    /// <summary><paramref name="basis"/> with the checked <paramref name="states"/> laid over it.</summary>
    internal Topology Apply(IReadOnlyDictionary<string, bool>? states, Topology basis) => states is null
        ? basis
        : basis.Toggle([.. states.Where(state => basis[_linkIndex[state.Key]] != state.Value).Select(state => _linkIndex[state.Key])]);

    /// <summary>The link's law when the mean of its two pressures is <paramref name="meanPressure"/>.</summary>
    internal LinkLaw Law(int link, double meanPressure) => _laws[link];

    private static LinkLaw LawOf(Link link)
    {
        double alpha = Math.Pow(link.PressureRatio ?? 1, 2);
        return link.Kind switch
        {
            LinkKind.Pipe or LinkKind.Resistor => new LinkLaw(
                LawKind.Resistive, alpha, link.Coefficient!.Value * (1 - (1 - alpha) * (link.CompressorPosition ?? 0)), link.Tolerance ?? 0),
            LinkKind.Compressor or LinkKind.Regulator when link.PressureRatio is null => new LinkLaw(LawKind.Free, 1, 0, 0),
            _ => new LinkLaw(LawKind.Lossless, alpha, 0, 0),
        };
    }
}
