using System.Text.RegularExpressions;
using GasVerify.Api.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests.Security;

public sealed class ApiKeyTests(KeyedService keyed) : IClassFixture<KeyedService>
{
    private static readonly string[] PublicRoutes = ["/health/", "/openapi/", "/sign-in", "/sign-out", "/assets/"];

    private readonly ApiClient _client = keyed.Service.Client;

    [Fact]
    public async Task Every_route_but_the_public_ones_needs_a_key_and_every_write_an_operator()
    {
        var routes = (
            from endpoint in keyed.Service.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            let path = "/" + Regex.Replace(endpoint.RoutePattern.RawText!, "{[^}]*}", "x").TrimStart('/')
            where !PublicRoutes.Any(path.StartsWith)
            from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]
            select (Method: new HttpMethod(method), Path: path)).ToList();

        Assert.Contains((HttpMethod.Get, "/metrics"), routes);
        Assert.Contains((HttpMethod.Post, "/api/v1/verifications/x/cancel"), routes);
        foreach (var (method, path) in routes)
        {
            (await _client.SendAsync(method, path, null)).ExpectFault(Unauthorized, "", "X-Api-Key");
            var asReader = await _client.SendAsync(method, path, null, Keys.Reader);
            var asOperator = await _client.SendAsync(method, path, null, Keys.Operator);
            Assert.True(method == HttpMethod.Get ? asReader.Status is OK or NotFound : asReader.Status is Forbidden,
                $"{method} {path}: {asReader.Body}");
            Assert.True(asOperator.Status is not (Unauthorized or Forbidden or InternalServerError), $"{method} {path}: {asOperator.Body}");
        }
    }

    [Theory]
    [InlineData("/health/live")]
    [InlineData("/health/ready")]
    [InlineData("/openapi/v1.json")]
    [InlineData("/swagger/index.html")]
    public async Task Health_and_the_description_are_public(string path) => Assert.Equal(OK, (await _client.GetAsync(path)).Status);

    [Theory]
    [InlineData("")]
    [InlineData("operator-secret-012345678")]
    [InlineData("operator-secret-01234567890")]
    [InlineData("OPERATOR-SECRET-0123456789")]
    public async Task A_key_that_is_nearly_right_is_refused(string secret)
    {
        var reply = await _client.GetAsync("networks", ("X-Api-Key", secret));

        reply.ExpectFault(Unauthorized, "", "X-Api-Key");
        Assert.Equal("ApiKey", Assert.Single(reply.Headers.WwwAuthenticate).Scheme);
    }

    [Fact]
    public async Task A_path_with_no_route_tells_a_stranger_nothing()
    {
        Assert.Equal(Unauthorized, (await _client.GetAsync("/api/v1/nothing")).Status);
        Assert.Equal(NotFound, (await _client.GetAsync("/api/v1/nothing", Keys.Reader)).Status);
    }

    [Fact]
    public async Task A_reader_sees_a_job_but_cannot_cancel_it_and_the_history_names_the_key()
    {
        string network = (await _client.PostAsync("networks", Examples.Network, Keys.Operator)).Expect(Created).Location;
        string script = new JsonObject { ["until"] = keyed.Service.Store.NewFile() }.ToJsonString();
        string job = (await _client.PostAsync($"{network}/scripts", script, Keys.Operator)).Expect(Accepted).Location;

        (await _client.PostAsync($"{job}/cancel", "", Keys.Reader)).ExpectFault(Forbidden, "", "key 1", "operator");

        Assert.Matches("queued|running", (await _client.GetAsync(job, Keys.Reader)).Text("status"));
        Assert.Equal("cancelled", (await _client.PostAsync($"{job}/cancel", "", Keys.Operator)).Text("status"));
        Assert.Contains("\"night shift\"", (await _client.GetAsync($"{network}/history", Keys.Reader)).Expect(OK).Body);
    }

    [Fact]
    public async Task The_description_lets_Swagger_UI_authorise()
    {
        var document = (await _client.GetAsync("/openapi/v1.json")).Json;

        Assert.Equal("X-Api-Key", (string)document["components"]!["securitySchemes"]!["ApiKey"]!["name"]!);
        Assert.Equal("""[{"ApiKey":[]},{"Bearer":[]}]""", document["security"]!.ToJsonString());
    }

    [UnixFact]
    public async Task No_key_reaches_the_most_detailed_log()
    {
        await using var store = new Store();
        await using var service = await ServiceProcess.StartAsync(
            ServiceProcess.Product, store, [.. Keys.Settings, "--Serilog:MinimumLevel:Default=Verbose",
                "--Serilog:MinimumLevel:Override:Microsoft.AspNetCore=Verbose"]);

        (await service.Client.PostAsync("networks", Examples.Network, Keys.Operator)).Expect(Created);
        (await service.Client.PostAsync("networks", Examples.Network, Keys.Reader)).Expect(Forbidden);
        (await service.Client.GetAsync("networks", ("X-Api-Key", "mistyped-secret-0123456789"))).Expect(Unauthorized);
        await service.Client.PostAsync("/sign-in", new FormUrlEncodedContent([new("key", Keys.OperatorSecret)]));
        await service.TerminateAsync();

        Assert.Contains("answered 401", service.Output);
        Assert.Contains("answered 303", service.Output);
        Assert.DoesNotContain("secret-0123456789", service.Output);
    }
}
