using GasVerify.Api.Storage;
using GasVerify.Core;
using Microsoft.AspNetCore.WebUtilities;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GasVerify.Api.Http;

/// <summary>Turns every exception, and every error status without a body, into problem details.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext http)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(http);
            if (http.Response is { StatusCode: >= 400, HasStarted: false, ContentType: null })
            {
                await WriteAsync(http, http.Response.StatusCode, [new InputError("", Explain(http))]);
            }
        }
        catch (Exception exception) when (exception is OperationCanceledException or IOException && http.RequestAborted.IsCancellationRequested)
        {
            if (!http.Response.HasStarted)
            {
                http.Response.StatusCode = Status499ClientClosedRequest;
            }
        }
        catch (Exception exception) when (!http.Response.HasStarted)
        {
            var (status, errors) = Explain(exception, http);
            http.Response.Headers.Location = default;
            http.Response.Headers.ETag = default;
            await WriteAsync(http, status, errors);
        }
    }

    private static Task WriteAsync(HttpContext http, int status, IReadOnlyList<InputError> errors)
    {
        if (status is Status429TooManyRequests or Status503ServiceUnavailable && http.Response.Headers.RetryAfter.Count == 0)
        {
            http.Response.Headers.RetryAfter = "2";
        }

        return Problem.WriteAsync(http, status, errors);
    }

    private static string Explain(HttpContext http) => http.Response.StatusCode switch
    {
        Status404NotFound => $"There is nothing at {http.Request.Path}. The routes are listed at /swagger.",
        Status405MethodNotAllowed => $"{http.Request.Path} does not take {http.Request.Method}; it takes {http.Response.Headers.Allow}.",
        var status => $"{ReasonPhrases.GetReasonPhrase(status)}.",
    };

    private (int Status, IReadOnlyList<InputError> Errors) Explain(Exception exception, HttpContext http)
    {
        switch (exception)
        {
            case InvalidInputException refusal:
                return (StatusOf(refusal.Fault), refusal.Errors);
            case ProblemException problem:
                return (problem.Status, [new InputError(problem.Pointer, problem.Message)]);
            case BadHttpRequestException malformed:
                return (malformed.StatusCode, [new InputError("", malformed.Message)]);
            case OutOfMemoryException when http.Request.ContentLength is not 0 && !HttpMethods.IsGet(http.Request.Method):
                LogFailure(http.TraceIdentifier, exception);
                return (Status413PayloadTooLarge,
                    [new InputError("", "The service has too little memory for this body. Send less, or readings as CSV.")]);
        }

        var fault = StorageFaults.Classify(exception);
        if (fault is StorageFault.Full or StorageFault.Unavailable)
        {
            LogStorageFault(exception.GetBaseException().Message);
            return fault == StorageFault.Full
                ? (Status507InsufficientStorage, [new InputError("", "The service's disk is full. Nothing was stored.")])
                : (Status503ServiceUnavailable, [new InputError("", "The database is not available. Try again shortly.")]);
        }

        LogFailure(http.TraceIdentifier, exception);
        return (Status500InternalServerError, [new InputError("", $"The service failed. Its log has the cause under {http.TraceIdentifier}.")]);
    }

    private static int StatusOf(InputFault fault) => fault switch
    {
        InputFault.Unreadable => Status400BadRequest,
        InputFault.TooLarge => Status413PayloadTooLarge,
        _ => Status422UnprocessableEntity,
    };

    [LoggerMessage(LogLevel.Error, "Storage failed: {Cause}")]
    private partial void LogStorageFault(string cause);

    [LoggerMessage(LogLevel.Error, "Request {RequestId} failed")]
    private partial void LogFailure(string requestId, Exception exception);
}
