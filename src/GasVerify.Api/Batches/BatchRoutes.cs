using GasVerify.Api.Http;
using GasVerify.Api.Networks;
using GasVerify.Api.OpenApi;
using GasVerify.Api.Storage;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Formats.Readings;
using Microsoft.OpenApi;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GasVerify.Api.Batches;

internal static class BatchRoutes
{
    public static void MapBatches(this IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Batches");
        routes.MapPost("/networks/{id}/batches", CreateAsync)
            .Describe("CreateBatch", "Upload readings",
                "JSON, or CSV as a historian exports it: a column for each sensor, or rows of time, sensor and value.")
            .WithJsonBody(typeof(BatchReadings), ("Town supply", Examples.Readings)).OrCsvBody(Examples.ReadingsCsv)
            .WithParameter(
                ParameterLocation.Query, "dateOrder", JsonSchemaType.String, "CSV only: `dmy`, `mdy` or `ymd`, if the dates do not tell.")
            .WithParameter(ParameterLocation.Query, "timeZone", JsonSchemaType.String,
                "CSV only: the zone of times with no offset, such as `Europe/Berlin`. UTC by default.")
            .WithIdempotencyKey().Produces<StoredBatch>(Status201Created);
        routes.MapGet("/networks/{id}/batches", ListAsync)
            .Describe("ListBatches", "List a network's batches", "Newest first, including those from simulations and from inline readings.")
            .WithPaging().Produces<Page<BatchOutline>>();
        routes.MapGet("/batches/{id}", (string id, BatchStore batches) => batches.GetAsync(id))
            .Describe("GetBatch", "Get a batch", "Its warnings and each sensor's count and mean, as they were when it was stored.");
        routes.MapDelete("/batches/{id}", DeleteAsync)
            .Describe("DeleteBatch", "Delete a batch",
                "Refused with 409 while a job that reads it is queued or running. Finished jobs keep their results.")
            .Produces(Status204NoContent).Refuses(Status409Conflict);
    }

    private static async Task<IResult> CreateAsync(string id, HttpContext http, NetworkStore networks, BatchStore batches, Limits limits)
    {
        var revision = await networks.GetAsync(id);
        using var body = await RequestBody.ReceiveAsync(http, BodyFormat.Json | BodyFormat.Csv | BodyFormat.Multipart);
        string batchId = await Idempotency.CreateOnceAsync<BatchRow>(http, body, origin =>
            batches.AddAsync(
                BatchStore.Prepare(origin, revision, BatchSource.Upload, Read(body, new QueryOptions(http.Request), revision.Network, limits))));
        return Results.Created($"{http.Request.PathBase}{Service.BasePath}/batches/{batchId}", await batches.GetAsync(batchId));
    }

    private static Batch Read(RequestBody body, QueryOptions query, Network network, Limits limits)
    {
        if (body.Format == BodyFormat.Json)
        {
            query.Check();
            return body.ReadJson<BatchReadings>().Check(readings => readings.ToBatch(network, "", limits));
        }

        var options = new CsvOptions
        {
            DecimalSeparator = query.Text("decimalSeparator"),
            DateOrder = query.Text("dateOrder"),
            TimeZone = query.Text("timeZone"),
            MaxValues = limits.Readings,
        };
        query.Check();
        return BatchCsvReader.Read(body.OpenFile(), network, options);
    }

    private static async Task<IResult> ListAsync(string id, HttpRequest request, NetworkStore networks, BatchStore batches)
    {
        await networks.LatestRevisionAsync(id);
        var paging = Paging.Read(new QueryOptions(request));
        return Results.Json(paging.ToPage(request, await batches.ListAsync(id, paging), batch => batch.Id));
    }

    private static async Task<IResult> DeleteAsync(string id, BatchStore batches)
    {
        await batches.DeleteAsync(id);
        return Results.NoContent();
    }
}
