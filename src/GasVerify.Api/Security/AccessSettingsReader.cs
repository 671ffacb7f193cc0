using System.Globalization;

namespace GasVerify.Api.Security;

/// <summary>
/// Reads the <c>Auth</c> section strictly, because a misspelt setting could leave the service open. The framework's binder will not do:
/// it drops list entries that it cannot convert, and its messages quote values, which here may be keys.
/// </summary>
internal sealed class AccessSettingsReader
{
    private readonly List<string> _faults = [];

    /// <exception cref="StartupException">With all of the section's faults.</exception>
    public static AccessSettings Read(IConfiguration configuration)
    {
        var reader = new AccessSettingsReader();
        var settings = reader.ReadAll(configuration.GetSection("Auth"));
        return reader._faults.Count == 0 ? settings : throw new StartupException(string.Join(' ', reader._faults));
    }

    private AccessSettings ReadAll(IConfigurationSection auth)
    {
        RefuseOthers(auth, "ApiKeys", "Jwt", "SessionHours", "AllowUnauthenticatedRemote", "TrustedHosts");
        bool remote = false;
        Require(Text(auth, "AllowUnauthenticatedRemote") is not { } flag || bool.TryParse(flag, out remote),
            "Auth:AllowUnauthenticatedRemote must be true or false.");
        bool hoursFit = double.TryParse(Text(auth, "SessionHours") ?? "12", NumberStyles.Float, CultureInfo.InvariantCulture, out double hours)
            && hours is > 0 and <= 8760;
        Require(hoursFit, "Auth:SessionHours must be a number above 0 and at most 8760.");
        string[] hosts = (Text(auth, "TrustedHosts") ?? "")
            .Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new AccessSettings(
            ReadKeys(auth.GetSection("ApiKeys")), ReadJwt(auth.GetSection("Jwt")), TimeSpan.FromHours(hoursFit ? hours : 0), remote, hosts);
    }

    private List<ApiKey> ReadKeys(IConfigurationSection list)
    {
        List<ApiKey> keys = [];
        if (list.GetChildren().Prepend(list).Any(section => !string.IsNullOrEmpty(section.Value)))
        {
            _faults.Add("Auth:ApiKeys must list entries such as Auth:ApiKeys:0:Key with Auth:ApiKeys:0:Role.");
            return keys;
        }

        var pathOfKey = new Dictionary<string, string>();
        foreach (var entry in list.GetChildren())
        {
            RefuseOthers(entry, "Key", "Role", "Name");
            string secret = Text(entry, "Key") ?? "";
            string role = Text(entry, "Role")?.ToLowerInvariant() ?? "";
            Require(secret != "", $"{entry.Path}:Key is missing or empty.");
            Require(secret.All(letter => letter is >= ' ' and <= '~'), $"{entry.Path}:Key must be printable ASCII, as a header's value is.");
            Require(role is Roles.Reader or Roles.Operator, $"{entry.Path}:Role must be {Roles.Reader} or {Roles.Operator}.");
            Require(secret == "" || pathOfKey.TryAdd(secret, entry.Path), $"{entry.Path}:Key repeats {pathOfKey.GetValueOrDefault(secret)}:Key.");
            keys.Add(new ApiKey(secret, role, Text(entry, "Name") ?? $"key {entry.Key}"));
        }

        return keys;
    }

    private JwtSettings? ReadJwt(IConfigurationSection jwt)
    {
        RefuseOthers(jwt, "Authority", "Audience", "NameClaim", "RoleClaim", "ReaderRole", "OperatorRole");
        if (!jwt.GetChildren().Any())
        {
            return null;
        }

        Uri.TryCreate(Text(jwt, "Authority"), UriKind.Absolute, out var authority);
        string? audience = Text(jwt, "Audience");
        Require(authority is { Scheme: "https" } or { Scheme: "http", IsLoopback: true },
            "Auth:Jwt:Authority must be the provider's https address.");
        Require(audience is not null, "Auth:Jwt:Audience is missing: without it, a token for any other service would be taken.");
        return authority is null || audience is null ? null : new JwtSettings(
            authority,
            audience,
            Text(jwt, "NameClaim") ?? "preferred_username",
            Text(jwt, "RoleClaim") ?? "roles",
            Text(jwt, "ReaderRole") ?? Roles.Reader,
            Text(jwt, "OperatorRole") ?? Roles.Operator);
    }

    private void RefuseOthers(IConfigurationSection section, params string[] known)
    {
        string choice = string.Join(", ", known);
        Require(string.IsNullOrEmpty(section.Value), $"{section.Path} takes no value itself; its settings are {choice}.");
        foreach (var child in section.GetChildren())
        {
            Require(known.Contains(child.Key, StringComparer.OrdinalIgnoreCase), $"{child.Path} is not a setting; {section.Path} has {choice}.");
        }
    }

    // Trimmed, because a secret that was read from a file usually ends in a line break.
    private string? Text(IConfigurationSection section, string name)
    {
        Require(!section.GetSection(name).GetChildren().Any(), $"{section.Path}:{name} must be one value, not a list.");
        return section[name]?.Trim() is { Length: > 0 } text ? text : null;
    }

    private void Require(bool holds, string fault)
    {
        if (!holds)
        {
            _faults.Add(fault);
        }
    }
}
