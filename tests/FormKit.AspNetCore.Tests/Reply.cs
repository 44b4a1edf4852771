using System.Text.Json.Nodes;

namespace FormKit.AspNetCore.Tests;

internal sealed record Reply(HttpResponseMessage Response, string Text)
{
    public int Status => (int)Response.StatusCode;

    public JsonNode Json => JsonNode.Parse(Text)!;

    /// <summary>The text at a path such as <c>data.0.id</c>.</summary>
    public string? this[string path] => path.Split('.')
        .Aggregate(
            (JsonNode?)Json,
            (node, name) => node is JsonArray items ? items.ElementAtOrDefault(int.Parse(name, null)) : node?[name])
        ?.ToString();
}
