namespace GasVerify.Api.Security;

/// <summary>A reader may only GET; an operator may also create, change, delete and cancel.</summary>
internal static class Roles
{
    public const string Reader = "reader";
    public const string Operator = "operator";
}

/// <summary>The identity provider whose bearer tokens are taken, and how to find the caller's name and role in them.</summary>
internal sealed record JwtSettings(Uri Authority, string Audience, string NameClaim, string RoleClaim, string ReaderRole, string OperatorRole);

/// <summary>The <c>Auth</c> section of the settings.</summary>
/// <param name="ApiKeys">The keys that clients send, and that browsers sign in with.</param>
/// <param name="Jwt">The identity provider, if any.</param>
/// <param name="SessionLength">How long a browser stays signed in.</param>
/// <param name="AllowUnauthenticatedRemote">Whether the service may listen beyond loopback without either.</param>
/// <param name="TrustedHosts">Without either: the names besides localhost by which the service may be called.</param>
internal sealed record AccessSettings(
    IReadOnlyList<ApiKey> ApiKeys, JwtSettings? Jwt, TimeSpan SessionLength, bool AllowUnauthenticatedRemote, IReadOnlyList<string> TrustedHosts)
{
    public bool RequiresAuthentication => ApiKeys.Count > 0 || Jwt is not null;
}
