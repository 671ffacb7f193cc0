using System.Text.Json.Serialization.Metadata;
using GasVerify.Api.Http;
using GasVerify.Api.Jobs;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace GasVerify.Api.OpenApi;

/// <summary>The OpenAPI document and Swagger UI.</summary>
internal static class ApiDescription
{
    private const string Introduction = """
        Checks which valves and pipelines of a gas network are in service, from noisy readings of pressure and flow.

        From network to verdict, with **Try it out**:
        1. Execute **POST /api/v1/networks** with its example, and copy the `id` of the reply.
        2. Paste it into **POST /api/v1/networks/{id}/verifications** and execute. The reply's `result.verdict` is `mismatch`,
           and `result.changes` names the valve that is out of service.

        A topology is a map from link id to "in service". Pressures are absolute, and values are in the network's units unless a
        sensor has its own. Errors are problem details whose `errors` list every fault.
        """;

    public static void AddApiDescription(this IServiceCollection services) => services.AddOpenApi(options =>
    {
        options.CreateSchemaReferenceId = NameOf;
        options.ShouldInclude = route => route.RelativePath?.StartsWith(Service.BasePath[1..], StringComparison.Ordinal) == true;
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "GasVerify", Version = "1", Description = Introduction };

            // Without servers, a client uses the address that it got the document from.
            document.Servers = [];
            return Task.CompletedTask;
        });
        options.AddOperationTransformer((operation, context, _) =>
        {
            DescribeId(operation, context);
            SortResponses(operation.Responses!);
            return Task.CompletedTask;
        });
        options.AddSchemaTransformer((schema, context, _) =>
        {
            // The generator lists an enumeration's values but leaves out their type, which client generators need.
            if (context.JsonTypeInfo.Type.IsEnum)
            {
                schema.Type = JsonSchemaType.String;
            }

            return Task.CompletedTask;
        });
    });

    public static void MapApiDescription(this WebApplication app) => app.MapOpenApi().AllowAnonymous();

    public static void UseSwaggerPage(this WebApplication app) => app.UseSwaggerUI(options =>
    {
        options.SwaggerEndpoint("../openapi/v1.json", "GasVerify");
        options.DocumentTitle = "GasVerify API";
        options.DefaultModelsExpandDepth(0);
    });

    private static string? NameOf(JsonTypeInfo shape) => NameOf(shape.Type) ?? OpenApiOptions.CreateDefaultSchemaReferenceId(shape);

    private static string? NameOf(Type type) => !type.IsGenericType ? null : type.GetGenericTypeDefinition() switch
    {
        var open when open == typeof(Job<,>) => $"{type.GenericTypeArguments[1].Name.Replace("Result", "")}Job",
        var open when open == typeof(Page<>) => $"{NameOf(type.GenericTypeArguments[0]) ?? type.GenericTypeArguments[0].Name}Page",
        _ => null,
    };

    private static void SortResponses(OpenApiResponses responses)
    {
        var sorted = responses.OrderBy(response => response.Key, StringComparer.Ordinal).ToList();
        responses.Clear();
        sorted.ForEach(response => responses.Add(response.Key, response.Value));
    }

    /// <summary>An id belongs to the collection before it in the path, and may name nothing.</summary>
    private static void DescribeId(OpenApiOperation operation, OpenApiOperationTransformerContext context)
    {
        if (operation.Parameters?.FirstOrDefault(parameter => parameter.Name == "id") is not { } id)
        {
            return;
        }

        id.Description = $"The `id` of one of the {context.Description.RelativePath!.Split('/')[2]}.";
        operation.Responses!["404"] = RouteDescriptions.Refusal("Not Found", context.Document);
    }
}
