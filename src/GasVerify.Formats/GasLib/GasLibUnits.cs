using UnitsNet;

namespace GasVerify.Formats.GasLib;

/// <summary>GasLib's spellings of one quantity's units. The first is assumed where a value names none.</summary>
internal sealed class GasLibUnits(params (string Name, Func<double, double> Convert)[] units)
{
    /// <summary>To m.</summary>
    public static GasLibUnits Lengths { get; } = new(
        ("m", value => value),
        ("meter", value => value),
        ("km", value => Length.FromKilometers(value).Meters),
        ("cm", value => Length.FromCentimeters(value).Meters),
        ("mm", value => Length.FromMillimeters(value).Meters));

    /// <summary>To bar, absolute.</summary>
    public static GasLibUnits Pressures { get; } = new(
        ("barg", value => value + Pressure.FromAtmospheres(1).Bars),
        ("bar", value => value),
        ("Pa", value => Pressure.FromPascals(value).Bars));

    /// <summary>To bar.</summary>
    public static GasLibUnits PressureDifferences { get; } = new(("bar", value => value), ("Pa", value => Pressure.FromPascals(value).Bars));

    /// <summary>To K.</summary>
    public static GasLibUnits Temperatures { get; } = new(
        ("K", value => value),
        ("Celsius", value => Temperature.FromDegreesCelsius(value).Kelvins),
        ("Fahrenheit", value => Temperature.FromDegreesFahrenheit(value).Kelvins));

    /// <summary>To m³/s at normal conditions.</summary>
    public static GasLibUnits Flows { get; } = new(
        ("m_cube_per_s", value => value),
        ("1000m_cube_per_hour", value => 1000 * VolumeFlow.FromCubicMetersPerHour(value).CubicMetersPerSecond),
        ("m_cube_per_hour", value => VolumeFlow.FromCubicMetersPerHour(value).CubicMetersPerSecond));

    public static GasLibUnits Densities { get; } = new(("kg_per_m_cube", value => value));

    public static GasLibUnits MolarMasses { get; } = new(("kg_per_kmol", value => value));

    public IEnumerable<string> Names => units.Select(unit => unit.Name);

    /// <summary>Null for a unit that is not one of these.</summary>
    public double? Convert(double value, string unit) =>
        Array.Find(units, known => known.Name.Equals(unit, StringComparison.OrdinalIgnoreCase)).Convert?.Invoke(value);
}
