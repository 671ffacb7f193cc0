using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GasVerify.Api.Tests.Security;

/// <summary>An OpenID provider on loopback, and a service that trusts it. Tokens are put together here, not by the library that checks them.</summary>
public sealed class IdentityProvider : IAsyncLifetime
{
    private WebApplication _app = null!;

    public RSA Key { get; } = RSA.Create(2048);

    public string Address => _app.Urls.First();

    public string[] Settings => [$"--Auth:Jwt:Authority={Address}", "--Auth:Jwt:Audience=gasverify"];

    public TestService Service { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        _app = builder.Build();
        var numbers = Key.ExportParameters(includePrivateParameters: false);
        var key = new { kty = "RSA", kid = "1", n = Base64Url.EncodeToString(numbers.Modulus), e = Base64Url.EncodeToString(numbers.Exponent) };
        _app.MapGet("/.well-known/openid-configuration", () => Results.Json(new { issuer = Address, jwks_uri = $"{Address}/keys" }));
        _app.MapGet("/keys", () => Results.Json(new { keys = new[] { key } }));
        await _app.StartAsync();
        Service = await TestService.StartAsync([.. Settings, .. Keys.OperatorSettings]);
    }

    public async Task DisposeAsync()
    {
        await Service.DisposeAsync();
        await _app.DisposeAsync();
        Key.Dispose();
    }

    /// <summary>The header of a valid token without a role, after <paramref name="changes"/> have replaced its claims; null removes one.</summary>
    public (string, string) Bearer(string changes, RSA? signer = null, string algorithm = "RS256")
    {
        var claims =
            new JsonObject { ["iss"] = Address, ["aud"] = "gasverify", ["sub"] = "17", ["exp"] = DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds() };
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            claims.Remove(name);
            if (value is not null)
            {
                claims[name] = value.DeepClone();
            }
        }

        string signed = $"{Encode($$"""{"alg":"{{algorithm}}","kid":"1","typ":"JWT"}""")}.{Encode(claims.ToJsonString())}";
        byte[] signature = algorithm == "none" ? []
            : (signer ?? Key).SignData(Encoding.ASCII.GetBytes(signed), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        return ("Authorization", $"Bearer {signed}.{Base64Url.EncodeToString(signature)}");
    }

    private static string Encode(string json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json));
}
