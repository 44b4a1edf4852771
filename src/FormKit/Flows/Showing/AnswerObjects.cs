using System.Text.Json.Nodes;

namespace FormKit.Flows.Showing;

/// <summary>Opens a container's answer, to be changed in place.</summary>
internal static class AnswerObjects
{
    /// <summary>A fieldset's one object, or each item of a list.</summary>
    public static IEnumerable<JsonObject> In(JsonNode? answer) => answer switch
    {
        JsonObject one => [one],
        JsonArray items => items.SelectMany(In),
        _ => [],
    };
}
