using GasVerify.Api.OpenApi;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace GasVerify.Api.Security;

/// <summary>Puts the ways to authenticate in the API's description, which gives Swagger UI its Authorize button.</summary>
internal static class AccessDescription
{
    // The document is the same whatever is configured, so that one generated client serves every installation.
    public static void Describe(OpenApiOptions options) => options
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Components ??= new OpenApiComponents();
            document.Components.SecuritySchemes = Schemes();
            document.Security =
            [
                .. document.Components.SecuritySchemes.Keys.Select(
                    name => new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(name, document)] = [] }),
            ];
            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, context, _) =>
        {
            operation.Responses!["401"] = RouteDescriptions.Refusal("Unauthorized", context.Document);
            if (!HttpMethods.IsGet(context.Description.HttpMethod!))
            {
                operation.Responses["403"] = RouteDescriptions.Refusal("Forbidden", context.Document);
            }

            return Task.CompletedTask;
        });

    private static Dictionary<string, IOpenApiSecurityScheme> Schemes() => new()
    {
        ["ApiKey"] = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.ApiKey,
            In = ParameterLocation.Header,
            Name = ApiKey.Header,
            Description = "Needed once keys are configured. A `reader` may only GET; an `operator` may do everything.",
        },
        ["Bearer"] = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            BearerFormat = "JWT",
            Description = "In place of a key, if an identity provider is configured: its token, with one of those roles.",
        },
    };
}
