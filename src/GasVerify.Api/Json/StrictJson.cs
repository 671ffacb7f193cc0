using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using GasVerify.Core;

namespace GasVerify.Api.Json;

/// <summary>Reads a user's JSON. The serializer stops at the first fault and forgives several kinds; this lists them all.</summary>
internal static class StrictJson
{
    /// <exception cref="InvalidInputException">It is not JSON, is past a limit, or has faults that leave nothing to check further.</exception>
    public static Parsed<T> Parse<T>(ReadOnlySpan<byte> json, Limits limits, params string[] ignoredAtRoot)
    {
        var text = AsUtf8(json);
        try
        {
            return Bind<T>(text, limits, ignoredAtRoot);
        }
        catch (InvalidInputException refusal) when (refusal.Fault == InputFault.Unreadable && NonFiniteLiterals.Mask(text) is { } masked)
        {
            return Bind<T>(masked, limits, ignoredAtRoot);
        }
    }

    private static Parsed<T> Bind<T>(ReadOnlySpan<byte> json, Limits limits, string[] ignoredAtRoot)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = limits.JsonDepth });
        var binder = new JsonBinder(limits, ignoredAtRoot);
        try
        {
            reader.Read();
            object? value = binder.Read(ref reader, typeof(T), nullable: false);

            // Reading on throws if anything follows the value.
            reader.Read();
            return value is T whole && binder.IsWhole
                ? new Parsed<T>(whole, binder.Faults)
                : throw new InvalidInputException(binder.Faults.Errors);
        }
        catch (JsonException exception)
        {
            string cause = exception.Message.Split(" LineNumber:")[0].Replace(" Change the reader options.", "");
            string place = $"line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}";
            throw new InvalidInputException(binder.Pointer, $"The body is not readable JSON at {place}. {cause}", InputFault.Unreadable);
        }
    }

    /// <summary>Windows tools put a byte-order mark first, and PowerShell saves UTF-16.</summary>
    private static ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> json) => json switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => AsUtf8(rest.TrimStart(Encoding.UTF8.Preamble)),
        [0xFF, 0xFE, .. var rest] => Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(rest)),
        [0xFE, 0xFF, .. var rest] => Encoding.UTF8.GetBytes(Encoding.BigEndianUnicode.GetString(rest)),
        [] => throw new InvalidInputException("", "The body is empty; it must be JSON.", InputFault.Unreadable),
        _ when !Utf8.IsValid(json) =>
            throw new InvalidInputException("", "The body is not UTF-8 text; save the JSON as UTF-8.", InputFault.Unreadable),
        _ => json,
    };
}

/// <summary>A document that was read as far as it could be, so that the faults in its form and in its meaning are reported together.</summary>
internal sealed class Parsed<T>(T value, JsonFaults faults)
{
    /// <summary>The value, if its form has no fault.</summary>
    public T Value => Check(same => same);

    /// <summary>
    /// Runs <paramref name="check"/>, which must store nothing, and refuses the document if either it or the reading found faults.
    /// </summary>
    public TResult Check<TResult>(Func<T, TResult> check)
    {
        TResult result;
        try
        {
            result = check(value);
        }
        catch (InvalidInputException refusal) when (faults.Errors.Count > 0)
        {
            throw Merge(refusal);
        }

        InvalidInputException.ThrowIfAny(faults.Errors);
        return result;
    }

    /// <inheritdoc cref="Check"/>
    public async Task<TResult> CheckAsync<TResult>(Func<T, Task<TResult>> check)
    {
        var checking = check(value);
        await ((Task)checking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Check(_ => checking.GetAwaiter().GetResult());
    }

    private InvalidInputException Merge(InvalidInputException refusal) =>
        new([.. faults.Errors, .. refusal.Errors.Where(error => !faults.Explains(error))], refusal.Fault);
}
