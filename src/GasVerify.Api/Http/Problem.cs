using GasVerify.Api.Json;
using GasVerify.Core;
using Microsoft.AspNetCore.WebUtilities;

namespace GasVerify.Api.Http;

/// <summary>Why a request was refused, as RFC 9457 problem details.</summary>
/// <param name="Type">Always about:blank: the status code says what kind of problem it is.</param>
/// <param name="Title">The name of the status code.</param>
/// <param name="Status">The status code.</param>
/// <param name="Detail">The first fault, and how many follow.</param>
/// <param name="Errors">Every fault.</param>
internal sealed record Problem(string Type, string Title, int Status, string Detail, IReadOnlyList<Fault> Errors)
{
    public const string MediaType = "application/problem+json";

    private const int MostErrors = 2000;

    public static Task WriteAsync(HttpContext http, int status, string detail) => WriteAsync(http, status, [new InputError("", detail)]);

    public static Task WriteAsync(HttpContext http, int status, IReadOnlyList<InputError> errors)
    {
        var problem = new Problem(
            "about:blank",
            ReasonPhrases.GetReasonPhrase(status),
            status,
            errors.Count == 1 ? errors[0].Detail : $"{errors[0].Detail} There are {errors.Count} faults in all.",
            [.. errors.Take(MostErrors).Select(error => new Fault(error.Location, error.Detail))]);
        http.Response.StatusCode = status;
        return http.Response.WriteAsJsonAsync(problem, WireJson.Options, MediaType);
    }
}

/// <summary>One fault in a request.</summary>
/// <param name="Pointer">A JSON pointer into the body, a file's line and column, or a query option or header. Empty for the request as a
/// whole.</param>
/// <param name="Detail">A sentence that names the element and the cause.</param>
internal sealed record Fault(string Pointer, string Detail);

/// <summary>Refuses the request with a status other than those that <see cref="InvalidInputException"/> stands for.</summary>
internal sealed class ProblemException(int status, string detail, string pointer = "") : Exception(detail)
{
    public int Status { get; } = status;

    public string Pointer { get; } = pointer;

    public static ProblemException NotFound(string noun, string id) =>
        new(StatusCodes.Status404NotFound, $"There is no {noun} '{JsonScalars.Shorten(id)}'.");
}
