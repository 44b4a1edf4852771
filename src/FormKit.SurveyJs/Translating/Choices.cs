using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>The choices of one question: those that are written, and where the others come from.</summary>
internal sealed class Choices
{
    public List<Choice> Listed { get; init; } = [];

    /// <summary>The flow's <c>options.dynamic</c>.</summary>
    public JsonNode? Dynamic { get; init; }

    public JsonArray ToJson() => [.. Listed.Select(choice => new JsonObject(
        new Dictionary<string, JsonNode?>
        {
            ["label"] = choice.Label,
            ["value"] = JsonSerializer.SerializeToNode(choice.Value),
            ["enabledWhen"] = choice.When is null ? null : Logic.ToJson(choice.When),
            ["exclusive"] = choice.IsExclusive ? true : null,
            ["image"] = choice.Image,
        }.Where(property => property.Value is not null)))];

    public sealed record Choice(JsonElement Value, string Label, string? When = null)
    {
        public bool IsExclusive { get; init; }

        public string? Image { get; init; }

        public string Literal => Logic.Literal(Value) ?? "null";
    }
}
