using System.Text;
using System.Text.Json;

namespace GasVerify.Api.Json;

/// <summary>
/// Python and others write a bare NaN or Infinity, at which a JSON reader stops. To refuse each under its element's name, it is masked
/// as a string of a byte that UTF-8 never holds: no user's text can look like it, and nothing can be read from it. The length stays,
/// and so do the columns of any other fault.
/// </summary>
internal static class NonFiniteLiterals
{
    private const byte Filler = 0xFF;
    private const byte Quote = (byte)'"';

    private static readonly string[] Literals = ["NaN", "Infinity", "-Infinity"];

    /// <summary>A copy of the UTF-8 text with its literals masked, or null if it has none.</summary>
    public static byte[]? Mask(ReadOnlySpan<byte> json)
    {
        byte[]? masked = null;
        bool inString = false;
        for (int index = 0; index < json.Length; index++)
        {
            if (json[index] == Quote)
            {
                inString = !inString;
            }
            else if (inString)
            {
                index += json[index] == '\\' ? 1 : 0;
            }
            else if (LengthAtStart(json[index..]) is > 0 and var length)
            {
                var mask = (masked ??= json.ToArray()).AsSpan(index, length);
                mask.Fill(Filler);
                mask[0] = mask[^1] = Quote;
                index += length - 1;
            }
        }

        return masked;
    }

    /// <summary>The literal that the reader's token masks, if any.</summary>
    public static string? At(ref Utf8JsonReader reader)
    {
        int length = reader.ValueSpan.Length + 2;
        return reader.ValueSpan is [Filler, ..] ? Array.Find(Literals, literal => literal.Length == length) : null;
    }

    private static int LengthAtStart(ReadOnlySpan<byte> json)
    {
        foreach (string literal in Literals)
        {
            if (json[0] == literal[0] && json.Length >= literal.Length && Ascii.Equals(json[..literal.Length], literal))
            {
                // Before a colon it is a name without its quotes, which is another fault.
                return json[literal.Length..].TrimStart(" \t\r\n"u8) is [(byte)':', ..] ? 0 : literal.Length;
            }
        }

        return 0;
    }
}
