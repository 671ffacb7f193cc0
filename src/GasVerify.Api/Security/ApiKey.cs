using System.Security.Cryptography;
using System.Text;

namespace GasVerify.Api.Security;

/// <summary>A configured key. It keeps only a digest of the secret, so there is nothing in it to log.</summary>
internal sealed class ApiKey(string secret, string role, string name)
{
    public const string Header = "X-Api-Key";

    public const int AdvisedLength = 20;

    private readonly byte[] _digest = Digest(secret);

    public string Role { get; } = role;

    /// <summary>Who the history says it is.</summary>
    public string Name { get; } = name;

    public bool IsShort { get; } = secret.Length < AdvisedLength;

    /// <summary>The key with this secret. Digests are compared, so that the time taken tells neither a key's length nor its beginning.</summary>
    public static ApiKey? WithSecret(IReadOnlyList<ApiKey> keys, string secret)
    {
        byte[] digest = Digest(secret.Trim());
        return Matching(keys, digest, key => key._digest);
    }

    /// <summary>The key whose <see cref="Sign"/> of the message is this signature.</summary>
    public static ApiKey? ThatSigned(IReadOnlyList<ApiKey> keys, string message, byte[] signature) =>
        Matching(keys, signature, key => key.Sign(message));

    public byte[] Sign(string message) => HMACSHA256.HashData(_digest, Encoding.UTF8.GetBytes(message));

    private static ApiKey? Matching(IReadOnlyList<ApiKey> keys, byte[] given, Func<ApiKey, byte[]> expected)
    {
        ApiKey? match = null;
        foreach (var key in keys)
        {
            match = CryptographicOperations.FixedTimeEquals(given, expected(key)) ? key : match;
        }

        return match;
    }

    private static byte[] Digest(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));
}
