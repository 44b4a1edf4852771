using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace FormKit.AspNetCore.Requests;

/// <summary>
/// How replies are written, whatever JSON options the host has for its own. It is never put in a page unescaped.
/// </summary>
internal static class WebJson
{
    private const int Depth = 300;

    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        MaxDepth = Depth,
    };

    private static readonly JsonSerializerOptions Readable = new(Options) { WriteIndented = true };

    public static JsonNode? ToNode<T>(T value) => JsonSerializer.SerializeToNode(value, Options);

    public static JsonNode? Parse(ReadOnlySpan<byte> json) =>
        JsonNode.Parse(json, documentOptions: new() { MaxDepth = Depth });

    public static IResult Reply<T>(T value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, Options, statusCode: status);

    /// <summary>Indented text for a person. It is not escaped for HTML.</summary>
    public static string Show<T>(T value) => JsonSerializer.Serialize(value, Readable);

    public static string? Text(this JsonNode? node) => node?.GetValueKind() == JsonValueKind.String
        ? node.GetValue<string>()
        : null;
}
