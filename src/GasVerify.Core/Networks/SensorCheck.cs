namespace GasVerify.Core.Networks;

/// <summary>Checks each sensor's place, uncertainty and unit.</summary>
internal static class SensorCheck
{
    public static void Run(ElementIndex elements, IReadOnlyList<Sensor> sensors, string location, FaultList faults)
    {
        foreach (var (index, sensor) in sensors.Index().Where(entry => entry.Item is not null))
        {
            var subject = new Subject(location, "Sensor", index, sensor.Id);
            faults.Check(subject, "sigma", sensor.Sigma, new Bounds(1e-12, 1e12));
            faults.Check(subject, "bias", sensor.Bias, new Bounds(0, 1e12));
            if (!faults.CheckKind(subject, sensor.Kind))
            {
                continue;
            }

            if (PlaceProblem(sensor, elements) is { } misplaced)
            {
                faults.Add(subject, "at", misplaced);
            }

            if (sensor.Unit is not null && UnitProblem(sensor, elements.Definition) is { } unusable)
            {
                faults.Add(subject, "unit", unusable);
            }

            if (sensor is { Kind: SensorKind.Pressure, Reversed: true })
            {
                faults.Add(subject, "reversed", "a pressure has no direction, so it cannot be reversed");
            }
        }
    }

    private static string? PlaceProblem(Sensor sensor, ElementIndex elements) => (sensor.Kind, elements.Node(sensor.At), elements.Link(sensor.At)) switch
    {
        (SensorKind.Flow, null, null) => $"the network has no link {Phrases.Quote(sensor.At)}",
        (SensorKind.Flow, _, null) => $"flow is measured at a link, and {Phrases.Quote(sensor.At)} is a node; a meter there has kind injection",
        (SensorKind.Flow, _, _) => null,
        (_, null, null) => $"the network has no node {Phrases.Quote(sensor.At)}",
        (_, null, _) => $"{Phrases.Kind(sensor.Kind)} is measured at a node, and {Phrases.Quote(sensor.At)} is a link",
        (SensorKind.Injection, { Kind: NodeKind.Junction }, _) =>
            $"node {Phrases.Quote(sensor.At)} is a junction, where no gas enters or leaves; make it an entry or an exit",
        _ => null,
    };

    private static string? UnitProblem(Sensor sensor, NetworkDefinition definition)
    {
        bool isPressure = sensor.Kind == SensorKind.Pressure;
        if (MeasurementUnit.Find(sensor.Unit) is not { } unit || unit.IsPressure != isPressure)
        {
            return $"{Phrases.Quote(sensor.Unit)} is not a known unit of {(isPressure ? "pressure" : "mass or standard volume flow")}; " +
                $"use one of {MeasurementUnit.Names(isPressure)}";
        }

        return NeedsDensity(sensor, definition) && definition.Gas is null or { NormalDensity: null, MolarMass: null }
            ? $"converting {unit.Name} to {definition.Units.Flow} needs the normalDensity of the network's gas"
            : null;
    }

    /// <summary>Whether one of the sensor and the network counts mass and the other volume.</summary>
    public static bool NeedsDensity(Sensor sensor, NetworkDefinition definition) =>
        MeasurementUnit.Find(sensor.Unit) is { IsPressure: false } unit
        && MeasurementUnit.Find(definition.Units?.Flow) is { IsPressure: false } target
        && unit.Quantity != target.Quantity;
}
