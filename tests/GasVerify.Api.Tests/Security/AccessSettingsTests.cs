using GasVerify.Api.Security;
using Microsoft.Extensions.Configuration;

namespace GasVerify.Api.Tests.Security;

public sealed class AccessSettingsTests
{
    [Theory]
    [InlineData("Auth:ApiKeys:0:Role must be reader or operator", "ApiKeys:0:Key=s3cret")]
    [InlineData("Auth:ApiKeys:0:Role must be reader or operator", "ApiKeys:0:Key=operator", "ApiKeys:0:Role=s3cret")]
    [InlineData("Auth:ApiKeys:0:Key is missing", "ApiKeys:0:Key= ", "ApiKeys:0:Role=reader")]
    [InlineData("Auth:ApiKeys:0:Key must be printable ASCII", "ApiKeys:0:Key=s3creté", "ApiKeys:0:Role=reader")]
    [InlineData("1:Key repeats Auth:ApiKeys:0:Key", "ApiKeys:0:Key=s3cret", "ApiKeys:0:Role=reader", "ApiKeys:1:Key=s3cret", "ApiKeys:1:Role=operator")]
    [InlineData("Auth:ApiKey is not a setting", "ApiKey:0:Key=s3cret", "ApiKey:0:Role=reader")]
    [InlineData("Auth:ApiKeys:0:Secret is not a setting", "ApiKeys:0:Secret=s3cret")]
    [InlineData("Auth:ApiKeys must list entries", "ApiKeys=s3cret")]
    [InlineData("Auth:ApiKeys must list entries", "ApiKeys:s3cret=operator")]
    [InlineData("Auth:Jwt:Audience is missing", "Jwt:Authority=https://localhost")]
    [InlineData("Auth:Jwt:Authority must be", "Jwt:Audience=gasverify")]
    [InlineData("Auth:Jwt:Authority must be", "Jwt:Audience=gasverify", "Jwt:Authority=http://login.invalid")]
    [InlineData("Auth:SessionHours must be", "SessionHours=NaN")]
    [InlineData("Auth:AllowUnauthenticatedRemote must be true or false", "AllowUnauthenticatedRemote=yes")]
    [InlineData("Auth:TrustedHosts must be one value", "TrustedHosts:0=gas")]
    public void A_bad_setting_is_named_and_no_key_is_quoted(string fault, params string[] settings)
    {
        var configuration = new ConfigurationBuilder().AddCommandLine([.. settings.Select(setting => $"--Auth:{setting}")]).Build();

        string message = Assert.Throws<StartupException>(() => AccessSettingsReader.Read(configuration)).Message;

        Assert.Contains(fault, message);
        Assert.DoesNotContain("s3cret", message);
    }

    [Fact]
    public async Task A_bad_setting_stops_the_service_from_starting()
    {
        await using var store = new Store();

        var refusal = await Assert.ThrowsAsync<StartupException>(() => Service.BuildAsync([store.Setting, "--Auth:ApiKeys:0:Role=admin"]));

        Assert.Equal("Auth:ApiKeys:0:Key is missing or empty. Auth:ApiKeys:0:Role must be reader or operator.", refusal.Message);
    }
}
