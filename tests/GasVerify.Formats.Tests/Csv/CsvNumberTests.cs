using GasVerify.Formats.Csv;

namespace GasVerify.Formats.Tests.Csv;

public class CsvNumberTests
{
    [Theory]
    [InlineData("12", 12, false)]
    [InlineData("+70.02", 70.02, false)]
    [InlineData("−70,02", -70.02, false)]
    [InlineData("12.5-", -12.5, false)]
    [InlineData("(12.5)", -12.5, false)]
    [InlineData(",5", 0.5, false)]
    [InlineData("0,123", 0.123, false)]
    [InlineData("1234.567", 1234.567, false)]
    [InlineData("1,234E+03", 1234, false)]
    [InlineData("-8.328756e-05", -8.328756e-05, false)]
    [InlineData("1,234.5", 1234.5, false)]
    [InlineData("1.234.567", 1234567, false)]
    [InlineData("1\u00A0234,567", 1234.567, false)]
    [InlineData("1'234.5", 1234.5, false)]
    [InlineData("1.234", 1.234, true)]
    [InlineData("-123,456", -123.456, true)]
    public void Numbers_are_read_in_every_usual_spelling(string cell, double value, bool doubtful)
    {
        Assert.True(CsvNumber.TryParse(cell, out var number));
        Assert.Equal((value, doubtful), (number.Value, number.IsDoubtful));
    }

    [Fact]
    public void Nothing_else_is_a_number() => Assert.DoesNotContain(
        ["", "-", ".", "NaN", "Infinity", "1e999", "#N/A", "1.#INF", "70.0 bar", "<0.1", "12%",
            "1.2.3", "15.01.2026", "12 34", "1,23.4", "--1", "1e", "0x10", "7\0"],
        (string cell) => CsvNumber.TryParse(cell, out _));
}
