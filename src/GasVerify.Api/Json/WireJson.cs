using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GasVerify.Core.Verification;

namespace GasVerify.Api.Json;

/// <summary>The JSON of replies, which is also the JSON that is stored.</summary>
internal static class WireJson
{
    public static JsonSerializerOptions Options { get; } = CreateOptions();

    public static void Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
    }

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    /// <summary>Reads what <see cref="Write"/> wrote. A user's JSON goes through <see cref="StrictJson"/>.</summary>
    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions(JsonSerializerDefaults.Web)
        {
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OmitUnrequested } },
        };
        Configure(options);
        options.MakeReadOnly();
        return options;
    }

    /// <summary>Null means "undetermined" in a result, so a field that was not asked for is left out instead.</summary>
    private static void OmitUnrequested(JsonTypeInfo shape)
    {
        if (shape.Type == typeof(VerificationResult))
        {
            shape.Properties.Single(property => property.Name == "standardDeviations").ShouldSerialize = (_, value) => value is not null;
        }
    }
}
