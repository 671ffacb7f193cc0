namespace GasVerify.Core;

/// <summary>One fault in what a user supplied.</summary>
/// <param name="Location">Where it is: a JSON pointer such as <c>/links/3/from</c>, or a line and column of a file.</param>
/// <param name="Detail">A sentence that names the element and the cause.</param>
public sealed record InputError(string Location, string Detail)
{
    /// <summary>The JSON pointer (RFC 6901) to the member <paramref name="key"/> of <paramref name="parent"/>.</summary>
    public static string Member(string parent, string key) => $"{parent}/{key.Replace("~", "~0").Replace("/", "~1")}";
}

/// <summary>Why input was refused.</summary>
public enum InputFault
{
    /// <summary>It was read, and what it says is not acceptable.</summary>
    Invalid,

    /// <summary>It could not be read at all.</summary>
    Unreadable,

    /// <summary>It is past a stated size limit.</summary>
    TooLarge,
}

/// <summary>Input was refused, for all of the reasons in <see cref="Errors"/>.</summary>
public sealed class InvalidInputException(IReadOnlyList<InputError> errors, InputFault fault = InputFault.Invalid)
    : Exception(string.Join(" ", errors.Take(5).Select(error => error.Detail)))
{
    public InvalidInputException(string location, string detail, InputFault fault = InputFault.Invalid)
        : this([new InputError(location, detail)], fault)
    {
    }

    public IReadOnlyList<InputError> Errors { get; } = errors;

    public InputFault Fault { get; } = fault;

    public static void ThrowIfAny(IReadOnlyList<InputError> errors)
    {
        if (errors.Count > 0)
        {
            throw new InvalidInputException(errors);
        }
    }
}
