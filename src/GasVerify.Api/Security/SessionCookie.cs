using System.Buffers.Text;
using System.Globalization;

namespace GasVerify.Api.Security;

/// <summary>
/// A browser's session: its time of expiry, signed with the API key that began it. Nothing is stored, so every process that has the key
/// honours the session, also after a restart, and none does once the key is removed.
/// </summary>
internal static class SessionCookie
{
    public const string Name = "gasverify-session";

    public static string Issue(ApiKey key, DateTimeOffset expiry)
    {
        string seconds = expiry.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return $"{seconds}.{Base64Url.EncodeToString(key.Sign(Message(seconds)))}";
    }

    /// <summary>The key that a cookie stands for, or null if it is forged, damaged or expired.</summary>
    public static ApiKey? Read(string? cookie, IReadOnlyList<ApiKey> keys, DateTimeOffset now) =>
        cookie?.Split('.') is [var seconds, var signature]
        && long.TryParse(seconds, NumberStyles.None, CultureInfo.InvariantCulture, out long expiry)
        && now.ToUnixTimeSeconds() < expiry
        && Base64Url.IsValid(signature)
            ? ApiKey.ThatSigned(keys, Message(seconds), Base64Url.DecodeFromChars(signature))
            : null;

    public static CookieOptions Options(HttpRequest request) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Strict,
        Path = request.PathBase.HasValue ? request.PathBase.ToString() : "/",

        // Behind a proxy that ends TLS, only the browser's Origin shows that it uses HTTPS.
        Secure = request.IsHttps || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
    };

    private static string Message(string seconds) => $"{Name} until {seconds}";
}
