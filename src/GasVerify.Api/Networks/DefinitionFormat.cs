using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using GasVerify.Api.Json;
using GasVerify.Core.Networks;

namespace GasVerify.Api.Networks;

/// <summary>
/// How a network's definition is stored: a version byte, then its JSON in Brotli. Every switching makes a revision, and a national
/// network is megabytes of JSON.
/// </summary>
internal static class DefinitionFormat
{
    private const byte Version = 1;

    private static readonly JsonSerializerOptions Json = new(WireJson.Options) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public static byte[] Write(NetworkDefinition definition)
    {
        var stored = new MemoryStream();
        stored.WriteByte(Version);
        using (var packer = new BrotliStream(stored, new BrotliCompressionOptions { Quality = 2 }))
        {
            JsonSerializer.Serialize(packer, definition, Json);
        }

        return stored.ToArray();
    }

    public static NetworkDefinition Read(byte[] stored)
    {
        if (stored[0] != Version)
        {
            throw new InvalidDataException($"A stored network has format {stored[0]}, which this release cannot read.");
        }

        using var unpacker = new BrotliStream(new MemoryStream(stored, 1, stored.Length - 1), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<NetworkDefinition>(unpacker, Json)!;
    }
}
