using System.Globalization;
using System.Text;
using GasVerify.Api.Json;
using GasVerify.Api.OpenApi;
using GasVerify.Api.Verifications;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests;

/// <summary>JSON as other languages' libraries write it.</summary>
public sealed class ClientJsonTests(OnSqlite service) : IClassFixture<OnSqlite>
{
    private ApiClient Client => service.Client;

    [Fact]
    public async Task Each_bare_non_finite_reading_is_named_and_nothing_is_stored()
    {
        string network = await Client.CreateNetworkAsync();

        var reply = await Client.PostAsync($"{network}/batches", """{ "series": { "PT-1": [70, NaN], "FT-1": [-Infinity,Infinity] } }""");

        const string Rule = "must be a finite number, or null for a gap";
        Assert.Equal(
            [
                ("/series/PT-1/1", $"Entry 1 of 'PT-1' {Rule}, not NaN."),
                ("/series/FT-1/0", $"Entry 0 of 'FT-1' {Rule}, not -Infinity."),
                ("/series/FT-1/1", $"Entry 1 of 'FT-1' {Rule}, not Infinity."),
            ],
            reply.Faults());
        Assert.Equal(0, await Client.CountAsync($"{network}/batches"));
    }

    [Fact]
    public async Task The_same_words_inside_text_stay_text()
    {
        string json = Examples.Network.Replace("Town supply", """\\\" NaN \\""").Replace("\"Tie\"", "\"Infinity\"").Replace("0.5,", "NaN,");

        Assert.Equal("/links/4/coefficient", Assert.Single((await Client.PostAsync("networks", json)).Faults()).Pointer);
    }

    [Theory]
    [InlineData("""{ "name": NaN, ? }""", "column 16")]
    [InlineData("""{ NaN : 1 }""", "column 3")]
    [InlineData("""{ "name": NaNa }""", "column 14")]
    public async Task A_syntax_fault_beside_a_non_finite_number_keeps_its_column(string json, string place) =>
        Assert.Contains(place, Assert.Single((await Client.PostAsync("networks", json)).Faults(BadRequest)).Detail);

    [Fact]
    public async Task A_null_option_takes_its_default()
    {
        string network = await Client.CreateNetworkAsync();
        string json = $$"""
            { "readings": {{Examples.Readings}}, "falseAlarmProbability": null, "locate": null, "method": null, "standardDeviations": null }
            """;

        var job = await Client.PostAsync($"{network}/verifications", json, ApiClient.Wait);

        var request = job.Expect(OK).Json["request"]!;
        Assert.Equal((0.001, true, "auto"), ((double)request["falseAlarmProbability"]!, (bool)request["locate"]!, (string)request["method"]!));
        Assert.False(job.Result.AsObject().ContainsKey("standardDeviations"));
    }

    [Fact]
    public async Task Standard_deviations_come_on_request()
    {
        string network = await Client.CreateNetworkAsync();

        var result = await Client.RunAsync($"{network}/verifications", $$"""{ "readings": {{Examples.Readings}}, "standardDeviations": true }""");

        Assert.InRange((double)result["standardDeviations"]!["pressures"]!["Source"]!, 0.001, 0.05 / Math.Sqrt(3));
    }

    [Theory]
    [InlineData("2026-01-15 06:00:00", "2026-01-15T06:00:00Z")]
    [InlineData("2026-01-15 06:00", "2026-01-15T06:00:00Z")]
    [InlineData("2026-01-15 07:00:00.250000+01:00", "2026-01-15T06:00:00.25Z")]
    [InlineData("2026-01-15T00:30:00-0530", "2026-01-15T06:00:00Z")]
    public void A_time_may_have_a_space_or_a_short_offset(string sent, string meant)
    {
        var request = StrictJson.Parse<VerificationRequest>(Encoding.UTF8.GetBytes($$"""{ "from": "{{sent}}" }"""), new Limits()).Value;

        Assert.Equal(DateTimeOffset.Parse(meant, CultureInfo.InvariantCulture), request.From);
    }

    [Fact]
    public void The_warm_up_reaches_a_verdict() => Assert.Equal("mismatch", (string)JsonNode.Parse(WarmUp.Run())!["verdict"]!);
}
