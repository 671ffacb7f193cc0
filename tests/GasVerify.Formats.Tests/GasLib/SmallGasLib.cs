using System.Text;
using GasVerify.Formats.GasLib;

namespace GasVerify.Formats.Tests.GasLib;

/// <summary>An invented network in GasLib's format, with one element of each kind.</summary>
internal static class SmallGasLib
{
    public const string Net = """
        <?xml version="1.0" encoding="UTF-8"?>
        <network xmlns="http://gaslib.zib.de/Gas" xmlns:framework="http://gaslib.zib.de/Framework">
          <framework:information><framework:title>Süd</framework:title></framework:information>
          <framework:nodes>
            <source id="S" x="0" y="5" geoWGS84Long="10" geoWGS84Lat="60">
              <height unit="m" value="20"/><pressureMax unit="bar" value="70"/><flowMax unit="1000m_cube_per_hour" value="500"/>
              <gasTemperature unit="Celsius" value="10"/><normDensity unit="kg_per_m_cube" value="0.8"/>
              <molarMass unit="kg_per_kmol" value="18"/>
              <pseudocriticalPressure unit="bar" value="46"/><pseudocriticalTemperature unit="K" value="200"/>
            </source>
            <innode id="J" x="0" y="7" geoWGS84Long="12" geoWGS84Lat="60"><height unit="km" value="0.1"/></innode>
            <sink id="A" x="0" y="5"><height unit="meter" value="100"/><flowMax unit="1000m_cube_per_hour" value="500"/></sink>
            <sink id="B" x="0" y="5"><height unit="m" value="100"/></sink>
          </framework:nodes>
          <framework:connections>
            <pipe id="P" from="S" to="J"><length unit="km" value="12.5"/><diameter unit="mm" value="600"/><roughness unit="mm" value="0.02"/></pipe>
            <resistor id="drag" from="J" to="A"><dragFactor value="5"/><diameter unit="cm" value="50"/></resistor>
            <resistor id="loss" from="J" to="B"><pressureLoss unit="bar" value="1"/></resistor>
            <valve id="V" from="J" to="B"/>
            <shortPipe id="short" from="J" to="B"/>
            <compressorStation id="C" from="J" to="B"><pressureLossIn unit="bar" value="1"/></compressorStation>
            <controlValve id="R" from="J" to="B"/>
          </framework:connections>
        </network>
        """;

    public const string Scenario = """
        <boundaryValue xmlns="http://gaslib.zib.de/Gas">
          <scenario id="winter">
            <node type="entry" id="S">
              <pressure bound="upper" unit="barg" value="60"/><flow bound="both" unit="1000m_cube_per_hour" value="270"/>
            </node>
            <node type="exit" id="A">
              <flow bound="lower" unit="1000m_cube_per_hour" value="350"/><flow bound="upper" unit="1000m_cube_per_hour" value="370"/>
            </node>
            <node type="exit" id="B"><flow bound="both" unit="1000m_cube_per_hour" value="-90"/></node>
          </scenario>
        </boundaryValue>
        """;

    public static GasLibImport Import(string net = Net, string? scenario = Scenario, double? compressibility = null) => GasLibReader.Read(
        new MemoryStream(Encoding.UTF8.GetBytes(net)), scenario is null ? null : new MemoryStream(Encoding.UTF8.GetBytes(scenario)),
            compressibility);
}
