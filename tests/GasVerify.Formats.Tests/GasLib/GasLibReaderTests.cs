using System.Text;
using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Formats.GasLib;
using static GasVerify.Formats.Tests.GasLib.SmallGasLib;

namespace GasVerify.Formats.Tests.GasLib;

public class GasLibReaderTests
{
    [Fact]
    public void Each_value_is_read_in_its_own_unit()
    {
        var network = Import(scenario: null).Definition;

        Assert.Equal([20, 100, 100, 100], network.Nodes.Select(node => node.Height!.Value));
        Assert.Equal(new Node { Id = "J", Kind = NodeKind.Junction, Height = 100, X = 0, Y = 7 }, network.Nodes[1]);
        Assert.Equal((12_500, 0.6), (network.Links[0].Length, network.Links[0].Diameter));
        Assert.Equal(2e-5, network.Links[0].Roughness!.Value, 1e-15);
        Assert.Equal(
            new Gas { MolarMass = 18, Temperature = 283.15, NormalDensity = 0.8, PseudocriticalPressure = 46, PseudocriticalTemperature = 200 },
            network.Gas);
        Assert.Null(network.OperatingPoint);
    }

    // At 60 bar and z = 0.8 the density is 57.343 kg/m³, so 80 kg/s move at 7.1052 m/s and lose 5 ρ v² / 2 = 0.072373 bar.
    [Fact]
    public void Resistors_and_stations_are_approximated_with_a_warning()
    {
        var (network, warnings) = Import(compressibility: 0.8);

        Assert.Equal(
            [LinkKind.Pipe, LinkKind.Resistor, LinkKind.Regulator, LinkKind.Valve, LinkKind.ShortPipe, LinkKind.Compressor, LinkKind.Regulator],
            network.Links.Select(link => link.Kind));
        Assert.Equal(0.072373, network.Links[1].Coefficient!.Value * 80 * 80 / (2 * 60), 1e-5);
        Assert.All(["'drag'", "'loss'", "'C', 'R'", "'pressureLossIn'"], named => Assert.Contains(warnings, warning => warning.Contains(named)));
    }

    [Fact]
    public void A_scenario_becomes_an_operating_point_held_at_its_largest_supply()
    {
        var (network, warnings) = Import();

        Assert.Equal(61.01325, Assert.Single(network.OperatingPoint!.Pressures!).Value, 1e-9);
        Assert.Equal(-80, network.OperatingPoint.Injections!["A"], 1e-9);
        Assert.Equal(20, network.OperatingPoint.Injections["B"], 1e-9);
        Assert.DoesNotContain(warnings, warning => warning.Contains("unbalanced") || warning.Contains("A simulation needs"));
    }

    [Theory]
    [InlineData("\"270\"", "\"279\"", "is 2 kg/s")]
    [InlineData("\"60\"", "\"1\"", "the node's pressureMax")]
    [InlineData("\"370\"", "\"37000\"", "would fall to zero")]
    [InlineData("bound=\"upper\" unit=\"barg\"", "bound=\"both\" unit=\"bar\"", "sets the pressure")]
    [InlineData("</boundaryValue>", "<scenario id=\"summer\"/></boundaryValue>", "'summer'")]
    public void What_a_scenario_leaves_open_is_a_warning(string original, string edited, string warned) =>
        Assert.Contains(Import(scenario: Scenario.Replace(original, edited)).Warnings, warning => warning.Contains(warned));

    [Theory]
    [InlineData("unit=\"1000m_cube_per_hour\" value=\"500\"", -80, "be in 1000m_cube_per_hour")]
    [InlineData("unit=\"1000m_cube_per_hour\" value=\"5000\"", -80, "also fit in m_cube_per_s")]
    [InlineData("unit=\"m_cube_per_s\" value=\"500\"", -288, "be in m_cube_per_s")]
    [InlineData("unit=\"m_cube_per_s\" value=\"150\"", -80, "be in 1000m_cube_per_hour")]
    public void A_missing_flow_unit_is_judged_by_the_nodes_limits(string limit, double demand, string warned)
    {
        const string unit = "unit=\"1000m_cube_per_hour\"";

        var (network, warnings) = Import(Net.Replace($"{unit} value=\"500\"", limit), Scenario.Replace(unit, ""));

        Assert.Equal(demand, network.OperatingPoint!.Injections!["A"], 1e-9);
        Assert.Contains(warnings, warning => warning.Contains(warned));
    }

    [Fact]
    public void Without_x_and_y_the_geographic_position_is_drawn() =>
        Assert.Equal(6, Import(Net.Replace("y=\"7\"", "y=\"5\"")).Definition.Nodes[1].X!.Value, 1e-9);

    [Theory]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public void The_bytes_decide_the_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal("Süd", GasLibReader.Read(new MemoryStream([.. encoding.Preamble, .. encoding.GetBytes(Net)])).Definition.Name);
    }

    [Theory]
    [InlineData("\"12.5\"", "\"12,5\"", "net, line 16", "'12,5'")]
    [InlineData("\"12.5\"", "\"NaN\"", "net, line 16", "finite")]
    [InlineData("\"12.5\"", "\"-1\"", "net, line 16", "positive")]
    [InlineData("\"cm\"", "\"yard\"", "net, line 17", "'yard'")]
    [InlineData("<valve id=\"V\" from=\"J\"", "<valve id=\"V\" from=\"Z\"", "net, line 19", "'Z'")]
    [InlineData("<valve", "<gate", "net, line 19", "'gate'")]
    [InlineData("<normDensity", "<density", "net, line 5", "normDensity")]
    [InlineData("value=\"18\"", "value=\"0\"", "net, line 5", "molarMass")]
    [InlineData("</pipe>", "", "net, line 23", "well-formed")]
    [InlineData("<network ", "<!DOCTYPE network [<!ENTITY a \"b\">]><network ", "net", "DTD")]
    [InlineData("type=\"exit\" id=\"B\"", "type=\"exit\" id=\"Z\"", "scn, line 9", "'Z'")]
    [InlineData("type=\"exit\" id=\"B\"", "type=\"exit\" id=\"J\"", "scn, line 9", "innode")]
    [InlineData("type=\"exit\" id=\"B\"", "type=\"exit\" id=\"A\"", "scn, line 9", "twice")]
    [InlineData("\"lower\"", "\"both\"", "scn, line 7", "once each")]
    [InlineData("boundaryValue", "network", "scn, line 1", "root element")]
    public void A_fault_names_its_file_and_line(string original, string edited, string location, string cause)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Import(Net.Replace(original, edited), Scenario.Replace(original, edited)));

        Assert.Equal(location, Assert.Single(refusal.Errors).Location);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Files_past_a_limit_are_refused()
    {
        string attributes = string.Concat(Enumerable.Repeat(" a=\"\"", 100_000));

        Assert.Equal(InputFault.TooLarge, Refusal(() => Import(string.Concat(Enumerable.Repeat("<network>", 100_000)))).Fault);
        Assert.Equal(InputFault.TooLarge,
            Refusal(() => Import($"<network>{string.Concat(Enumerable.Repeat("<a/>", 1_000_000))}</network>")).Fault);
        Assert.Contains("far more attributes", Refusal(() => Import($"<network{attributes}/>")).Message);
        Assert.Equal("compressibility", Assert.Single(Refusal(() => Import(compressibility: double.NaN)).Errors).Location);

        static InvalidInputException Refusal(Func<object> import) => Assert.Throws<InvalidInputException>(import);
    }

    [Fact]
    public void Any_mutation_gives_a_valid_network_or_a_refusal()
    {
        string[] pieces = ["", "0", "-1", "1e99", "1e-300", "NaN", "S", "J", "both", "barg", "km", "sink", "\n", "&#0;", "<a/>", "\""];
        int accepted = Enumerable.Range(0, 3000).Count(seed =>
        {
            var random = new Random(seed);
            var (net, scenario) = seed % 2 == 0 ? (Mutate(Net), Scenario) : (Net, Mutate(Scenario));
            GasLibImport? import = null;
            if (Record.Exception(() => import = Import(net, scenario)) is { } thrown)
            {
                Assert.NotEmpty(Assert.IsType<InvalidInputException>(thrown).Errors);
            }

            return import is not null && Network.Create(import.Definition).Links.Count > 0;

            // The cuts fall at quotes or at tags, so that many mutants are still XML.
            string Mutate(string text)
            {
                char mark = random.Next(2) == 0 ? '"' : '<';
                string[] parts = text.Split(mark);
                parts[random.Next(parts.Length)] = random.Next(2) == 0 ? pieces[random.Next(pieces.Length)] : parts[random.Next(parts.Length)];
                return string.Join(mark, parts);
            }
        });

        Assert.InRange(accepted, 100, 2900);
    }
}
