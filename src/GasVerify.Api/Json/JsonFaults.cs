using GasVerify.Core;

namespace GasVerify.Api.Json;

/// <summary>The faults in the form of one JSON document.</summary>
internal sealed class JsonFaults
{
    private const int Most = 1000;

    private readonly List<InputError> _errors = [];
    private readonly HashSet<string> _unread = [];

    public IReadOnlyList<InputError> Errors => _errors;

    /// <summary>Notes a fault; <paramref name="unread"/> says that a default stands in for the value at <paramref name="pointer"/>.</summary>
    public void Add(string pointer, string detail, bool unread)
    {
        if (_errors.Count == Most)
        {
            throw new InvalidInputException([.. _errors, new InputError("", $"Reading stopped after {Most} faults.")]);
        }

        _errors.Add(new InputError(pointer, detail));
        if (unread)
        {
            _unread.Add(ElementOf(pointer));
        }
    }

    /// <summary>Puts an element's name before the faults found inside it, since its id may come last.</summary>
    public void Attribute(int first, string element)
    {
        for (int index = first; index < _errors.Count; index++)
        {
            _errors[index] = _errors[index] with { Detail = $"{element}: {_errors[index].Detail}" };
        }
    }

    /// <summary>Whether a fault of meaning may be only the echo of a value that could not be read.</summary>
    public bool Explains(InputError error) => _unread.Contains(ElementOf(error.Location));

    /// <summary>The list element that holds the pointer, such as /links/3 for /links/3/kind; else the pointer itself.</summary>
    private static string ElementOf(string pointer)
    {
        int last = pointer.LastIndexOf('/');
        return last > 0 && char.IsAsciiDigit(pointer[last - 1]) ? pointer[..last] : pointer;
    }
}
