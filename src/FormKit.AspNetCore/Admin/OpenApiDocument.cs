using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.RegularExpressions;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Tenancy;
using FormKit.Flows;

namespace FormKit.AspNetCore.Admin;

/// <summary>
/// Describes the admin API in OpenAPI 3.1, from the operations that are mapped and the types that they give.
/// </summary>
internal static partial class OpenApiDocument
{
    private const string FlowSchema = "#/components/schemas/FlowContent";

    public static JsonObject FlowContent() => new() { ["$ref"] = FlowSchema };

    public static JsonObject Typed(string type, string? description = null) =>
        description is null ? new() { ["type"] = type } : new() { ["type"] = type, ["description"] = description };

    /// <summary>An object's schema. A name that ends in '?' is optional.</summary>
    public static JsonObject ObjectOf(params (string Name, JsonNode Schema)[] members) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(
            members.Select(one => KeyValuePair.Create(one.Name.TrimEnd('?'), (JsonNode?)one.Schema))),
        ["required"] = WebJson.ToNode(members.Select(one => one.Name).Where(name => !name.EndsWith('?'))),
    };

    public static object Write(HttpContext context) => new
    {
        Openapi = "3.1.0",
        Info = new { Title = "FormKit admin API", Version = "1" },
        Servers = new[] { new { Url = $"{WebPaths.RootOf(context)}/admin/api" } },
        Security = new[] { new { ApiKey = Array.Empty<string>() } },
        Paths = AdminRoutes.Operations
            .Concat(ListsTenants(context) ? TenantOperations.All : [])
            .GroupBy(operation => operation.Path)
            .ToDictionary(
                path => path.Key,
                path => path.ToDictionary(operation => operation.Method.ToLowerInvariant(), Describe)),
        Components = new
        {
            SecuritySchemes = new { ApiKey = new { Type = "apiKey", In = "header", Name = AdminGate.KeyHeader } },
            Schemas = new JsonObject
            {
                ["FlowContent"] = ReadFlowSchema(),
                ["Problem"] = ObjectOf(
                    ("title", Typed("string")),
                    ("status", Typed("integer")),
                    ("code", Typed("string")),
                    ("message?", Typed("string", "What is wrong, and where.")),
                    ("problems?", Typed("array", "A definition's problems, each with its place.")),
                    ("validationIssues?", Typed("array", "The issues of answers."))),
            },
        },
    };

    private static bool ListsTenants(HttpContext context) =>
        context.Get<RequestTenants>().IsEnabled && AdminCaller.Of(context).IsHost && !RequestTenants.IsInPath(context);

    private static JsonObject ReadFlowSchema()
    {
        JsonObject schema = JsonNode.Parse(Reference().Replace(Flow.FormatSchema, "${0}" + FlowSchema[1..]))!
            .AsObject();
        schema.Remove("$id");
        schema.Remove("$schema");
        return schema;
    }

    private static object Describe(AdminOperation operation) =>
        new
        {
            OperationId = operation.Id,
            operation.Summary,
            Description = $"Needs the permission `{operation.Permission}`."
                + (operation.Method != "GET" && operation.Reply.IsAssignableTo(typeof(IRestrictedReply))
                    ? " A caller who may not also view what is written gets only the properties that identify it."
                    : ""),
            Tags = new[] { operation.Permission.Split('.')[0] },
            Parameters = PathParameter()
                .Matches(operation.Path)
                .Select(match => new
                {
                    Name = match.Groups[1].Value,
                    In = "path",
                    Required = true,
                    Schema = Typed("string"),
                })
                .Concat(
                    operation.Query.Select(name => new
                    {
                        Name = name,
                        In = "query",
                        Required = false,
                        Schema = SchemaOf(name),
                    })),
            RequestBody = operation.Body is { } body
                ? new { Required = true, Content = Content("application/json", body()) }
                : null,
            Responses = new Dictionary<string, object>
            {
                [$"{operation.Status}"] = new
                {
                    Description = "It worked.",
                    Content = Content("application/json", SchemaOf(operation.Reply)),
                },
                ["default"] = new
                {
                    Description = "It was refused.",
                    Content = Content(
                        Refusals.ContentType, new JsonObject { ["$ref"] = "#/components/schemas/Problem" }),
                },
            },
        };

    private static JsonObject Content(string type, JsonNode schema) =>
        new() { [type] = new JsonObject { ["schema"] = schema } };

    private static JsonObject SchemaOf(string parameter) => parameter switch
    {
        "page" or "perPage" or "overlapHours" or "version" => Typed("integer"),
        "finalized" => Typed("boolean"),
        "since" or "until" => Typed("string", "ISO 8601, in UTC unless it has an offset."),
        "state" => Typed("string", "pending, running, succeeded or dead."),
        _ => Typed("string"),
    };

    // A null is left out of a reply, as an ignored property is, so neither is required.
    private static JsonNode SchemaOf(Type reply) =>
        WebJson.Options.GetJsonSchemaAsNode(
            reply,
            new JsonSchemaExporterOptions
            {
                TreatNullObliviousAsNonNullable = true,
                TransformSchemaNode = (context, schema) =>
                {
                    if (schema is JsonObject described && described.Remove("required"))
                    {
                        described["required"] = WebJson.ToNode(
                            context.TypeInfo.Properties
                                .Where(one => one.Get is not null && !one.IsGetNullable)
                                .Select(one => one.Name));
                    }

                    return schema;
                },
            });

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex PathParameter();

    [GeneratedRegex("\"\\$ref\":\\s*\"#")]
    private static partial Regex Reference();
}
