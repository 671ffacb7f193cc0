using System.Globalization;
using GasVerify.Api.Json;
using GasVerify.Core;

namespace GasVerify.Api.Http;

/// <summary>Reads a request's query options and gathers their faults.</summary>
internal sealed class QueryOptions(HttpRequest request)
{
    private readonly List<InputError> _errors = [];
    private readonly List<string> _known = [];

    /// <summary>
    /// The option as <paramref name="parse"/> reads it, which gives null for a value that is not <paramref name="expectation"/>.
    /// </summary>
    public T? Read<T>(string name, string expectation, Func<string, T?> parse)
    {
        _known.Add(name);
        var values = request.Query[name];
        if (values is [] or [""])
        {
            return default;
        }

        var value = values.Count == 1 ? parse(values[0]!) : default;
        if (value is null)
        {
            _errors.Add(new InputError(
                name, $"The query option '{name}' must be {expectation}, given once, not '{JsonScalars.Shorten(values.ToString())}'."));
        }

        return value;
    }

    public string? Text(string name) => Read(name, "text", text => text);

    public int? Count(string name) => Read<int?>(name, "a whole number of at least 1", text =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0 ? count : null);

    public double? Number(string name) => Read<double?>(name, "a finite number", text =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? number : null);

    public T? Choice<T>(string name)
        where T : struct, Enum => Read(name, JsonScalars.Expectation(typeof(T)), text =>
            Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => text.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase)));

    /// <summary>
    /// Refuses the request if an option has a fault. A write also may not have an option that nothing read, lest it be lost unnoticed.
    /// </summary>
    public void Check()
    {
        if (!HttpMethods.IsGet(request.Method))
        {
            string known = _known.Count == 0 ? "It takes none with this kind of body." : $"It takes {string.Join(", ", _known)}.";
            _errors.AddRange(request.Query.Keys.Except(_known, StringComparer.OrdinalIgnoreCase)
                .Select(name => new InputError(name, $"This request has no query option '{JsonScalars.Shorten(name)}'. {known}")));
        }

        if (_errors.Count > 0)
        {
            throw new InvalidInputException(_errors, InputFault.Unreadable);
        }
    }
}
