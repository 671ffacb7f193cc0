using System.Security.Claims;
using System.Text.Json;
using GasVerify.Api.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace GasVerify.Api.Security;

/// <summary>Checks JWT bearer tokens against the issuer and the signing keys that the identity provider publishes.</summary>
internal sealed partial class BearerTokens
{
    private readonly JsonWebTokenHandler _handler = new();
    private readonly JwtSettings _settings;
    private readonly ILogger _logger;
    private readonly ConfigurationManager<OpenIdConnectConfiguration> _provider;
    private readonly TokenValidationParameters _rules;

    public BearerTokens(JwtSettings settings, ILogger logger)
    {
        (_settings, _logger) = (settings, logger);
        _provider = new ConfigurationManager<OpenIdConnectConfiguration>(
            $"{settings.Authority.AbsoluteUri.TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever { RequireHttps = !settings.Authority.IsLoopback });
        _rules = new TokenValidationParameters
        {
            ConfigurationManager = _provider,
            ValidAudience = settings.Audience,
            ClockSkew = TimeSpan.FromMinutes(1),
        };
    }

    /// <summary>The token's caller, who may have no role; or why the token is refused.</summary>
    /// <exception cref="ProblemException">The provider's keys have never been reached.</exception>
    public async Task<(ClaimsPrincipal? Caller, string? Refusal)> CheckAsync(string text, CancellationToken cancellation)
    {
        await ReachProviderAsync(cancellation);
        var outcome = await _handler.ValidateTokenAsync(text, _rules);
        if (!outcome.IsValid)
        {
            return (null, $"The bearer token {Explain(outcome.Exception)}.");
        }

        var claims = JsonSerializer.Deserialize<JsonElement>(Base64UrlEncoder.DecodeBytes(((JsonWebToken)outcome.SecurityToken).EncodedPayload));
        string name = new[] { _settings.NameClaim, "sub", "client_id" }.SelectMany(claim => Values(claims, claim)).FirstOrDefault("token");

        // A scope claim lists its values with spaces between them.
        bool isScope = _settings.RoleClaim is "scope" or "scp";
        string[] granted = [.. Values(claims, _settings.RoleClaim).SelectMany(value => isScope ? value.Split(' ') : [value])];
        string? role = granted.Contains(_settings.OperatorRole) ? Roles.Operator : granted.Contains(_settings.ReaderRole) ? Roles.Reader : null;
        return (Caller.Create(name, role), null);
    }

    private async Task ReachProviderAsync(CancellationToken cancellation)
    {
        try
        {
            await _provider.GetConfigurationAsync(CancellationToken.None).WaitAsync(TimeSpan.FromSeconds(10), cancellation);
        }
        catch (Exception exception) when (exception is InvalidOperationException or TimeoutException)
        {
            LogUnreachable(_settings.Authority, exception.GetBaseException().Message);
            throw new ProblemException(StatusCodes.Status503ServiceUnavailable, "The identity provider cannot be reached. Try again shortly.");
        }
    }

    /// <summary>The texts of a claim. Dots lead into a nested one, such as Keycloak's realm_access.roles.</summary>
    private static IEnumerable<string> Values(JsonElement claims, string name)
    {
        if (claims.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        if (!claims.TryGetProperty(name, out var claim))
        {
            return name.Split('.', 2) is [var outer, var rest] && claims.TryGetProperty(outer, out var inner) ? Values(inner, rest) : [];
        }

        JsonElement[] values = claim.ValueKind == JsonValueKind.Array ? [.. claim.EnumerateArray()] : [claim];
        return values.Where(value => value.ValueKind == JsonValueKind.String).Select(value => value.GetString()!);
    }

    private static string Explain(Exception cause) => cause switch
    {
        SecurityTokenExpiredException => "has expired",
        SecurityTokenNotYetValidException => "is not valid yet",
        SecurityTokenInvalidAudienceException => "is meant for another audience",
        SecurityTokenInvalidIssuerException => "comes from another issuer",
        SecurityTokenInvalidSignatureException => "is not signed by the identity provider",
        _ => "is not valid",
    };

    [LoggerMessage(LogLevel.Error, "The identity provider {Authority} cannot be reached: {Cause}")]
    private partial void LogUnreachable(Uri authority, string cause);
}
