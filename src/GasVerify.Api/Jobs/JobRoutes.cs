using System.Globalization;
using System.Text.RegularExpressions;
using GasVerify.Api.Http;
using GasVerify.Api.Json;
using GasVerify.Api.Networks;
using GasVerify.Api.OpenApi;
using GasVerify.Api.Storage;
using Microsoft.OpenApi;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GasVerify.Api.Jobs;

/// <summary>The routes that every kind of job has.</summary>
internal sealed partial class JobRoutes(JobKind kind, JobStore jobs, NetworkStore networks, Limits limits)
{
    private const string ListDescription = "In a list, `result` holds only its few leading fields; GET the job for the whole.";

    public void Map(IEndpointRouteBuilder api)
    {
        string one = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(kind.Noun);
        string many = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(kind.Collection);
        var job = typeof(Job<,>).MakeGenericType(kind.RequestType, kind.ResultType);
        var page = typeof(Page<>).MakeGenericType(job);
        var routes = api.MapGroup("").WithTags(many);

        routes.MapPost($"/networks/{{id}}/{kind.Collection}", SubmitAsync)
            .Describe($"Submit{one}", kind.Summary, $"{kind.Description}\n\nThe reply is 202, or 200 if the job ends within `Prefer: wait`.")
            .WithJsonBody(kind.RequestType, kind.Examples).WithPrefer().WithIdempotencyKey()
            .Produces(Status200OK, job).Produces(Status202Accepted, job).Refuses(Status429TooManyRequests);
        routes.MapGet($"/networks/{{id}}/{kind.Collection}", ListOfNetworkAsync)
            .Describe($"ListNetwork{many}", $"List a network's {kind.Collection}", ListDescription)
            .WithPaging().WithChoice<JobStatus>("status", "Only jobs with this status.").Produces(Status200OK, page);
        routes.MapGet($"/{kind.Collection}", (HttpRequest request) => ListAsync(null, request))
            .Describe($"List{many}", $"List the {kind.Collection} of all networks", ListDescription)
            .WithPaging().WithChoice<JobStatus>("status", "Only jobs with this status.").Produces(Status200OK, page);
        routes.MapGet($"/{kind.Collection}/{{id}}", GetAsync)
            .Describe($"Get{one}", $"Get a {kind.Noun}", "Gives the job as it stands, or with `Prefer: wait` as soon as it has ended.")
            .WithPrefer().Produces(Status200OK, job);
        routes.MapPost($"/{kind.Collection}/{{id}}/cancel", CancelAsync)
            .Describe($"Cancel{one}", $"Cancel a {kind.Noun}",
                "Stops a queued or running job. Repeating it is harmless; a job that has succeeded or failed gets 409.")
            .Produces(Status200OK, job).Refuses(Status409Conflict);
    }

    private async Task<IResult> SubmitAsync(string id, HttpContext http)
    {
        string jobId = await StoreAsync(id, http);
        var patience = Patience(http);
        var job = await jobs.AwaitAsync(kind, jobId, patience, http.RequestAborted);
        http.Response.Headers.Location = $"{http.Request.PathBase}{Service.BasePath}/{kind.Collection}/{jobId}";
        return Results.Json(job, statusCode: patience > TimeSpan.Zero && JobStore.HasEnded(job.Status) ? Status200OK : Status202Accepted);
    }

    private async Task<string> StoreAsync(string networkId, HttpContext http)
    {
        new QueryOptions(http.Request).Check();
        var revision = await networks.GetAsync(networkId);
        using var body = await RequestBody.ReceiveAsync(http, BodyFormat.Json);
        return await Idempotency.CreateOnceAsync<JobRow>(
            http, body, async origin => await jobs.AddAsync(origin, kind, revision, await kind.AcceptAsync(body, revision)));
    }

    private async Task<IResult> GetAsync(string id, HttpContext http) =>
        Results.Json(await jobs.AwaitAsync(kind, id, Patience(http), http.RequestAborted));

    private async Task<IResult> ListOfNetworkAsync(string id, HttpRequest request)
    {
        await networks.LatestRevisionAsync(id);
        return await ListAsync(id, request);
    }

    private async Task<IResult> ListAsync(string? networkId, HttpRequest request)
    {
        var query = new QueryOptions(request);
        var status = query.Choice<JobStatus>("status");
        var paging = Paging.Read(query);
        return Results.Json(paging.ToPage(request, await jobs.ListAsync(kind, networkId, status, paging), job => job.Id));
    }

    private async Task<IResult> CancelAsync(string id)
    {
        await jobs.CancelAsync(kind, id);
        var job = await jobs.GetAsync(kind, id);
        return job.Status == JobStatus.Cancelled
            ? Results.Json(job)
            : throw new ProblemException(Status409Conflict, $"The {kind.Noun} '{id}' has already {WireJson.NameOf(job.Status)}.");
    }

    /// <summary>The wait that the client prefers. RFC 7240 has a preference that cannot be read ignored, not refused.</summary>
    private TimeSpan Patience(HttpContext http)
    {
        var wait = WaitPreference().Match(http.Request.Headers["Prefer"].ToString());
        if (!wait.Success)
        {
            return TimeSpan.Zero;
        }

        double seconds = Math.Min(double.Parse(wait.Groups[1].ValueSpan, CultureInfo.InvariantCulture), limits.WaitSeconds);
        http.Response.Headers["Preference-Applied"] = FormattableString.Invariant($"wait={seconds}");
        return TimeSpan.FromSeconds(seconds);
    }

    [GeneratedRegex("""(?:^|[,;])\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)"?\s*(?:$|[,;])""", RegexOptions.IgnoreCase)]
    private static partial Regex WaitPreference();
}

internal static class JobRouteSetup
{
    public static void MapJobs(this IEndpointRouteBuilder api)
    {
        foreach (var kind in api.ServiceProvider.GetServices<JobKind>())
        {
            ActivatorUtilities.CreateInstance<JobRoutes>(api.ServiceProvider, kind).Map(api);
        }
    }

    public static RouteHandlerBuilder WithPrefer(this RouteHandlerBuilder route) => route.WithParameter(
        ParameterLocation.Header, "Prefer", JsonSchemaType.String,
        "`wait=N` holds the reply until the job ends, for at most N seconds.", "wait=30");
}
