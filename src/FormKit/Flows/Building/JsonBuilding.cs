using System.Text.Json.Nodes;
using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Json;

namespace FormKit.Flows;

/// <summary>
/// The few edits that the builders make to a flow's JSON. A host's node is copied, so it can be used again.
/// </summary>
internal static class JsonBuilding
{
    public static JsonNode? Parse(string json, string subject)
    {
        var problems = new ProblemList();
        JsonSlice parsed = JsonSlice.From(DefinitionJson.Parse(json, problems) ?? default);
        problems.ThrowIfErrors(subject);
        return JsonNode.Parse(parsed.Raw);
    }

    public static JsonObject Put(this JsonObject owner, string name, JsonNode? value)
    {
        owner[name] = value?.DeepClone();
        return owner;
    }

    /// <summary>Leaves the property out where the value is null.</summary>
    public static JsonObject Set(this JsonObject owner, string name, JsonNode? value) =>
        value is null ? owner : owner.Put(name, value);

    public static JsonObject SetCondition(this JsonObject owner, string name, string? condition) =>
        owner.Set(name, condition is null ? null : Parse(condition, "The condition"));

    public static JsonObject SetFormula(this JsonObject owner, string name, string formula) =>
        owner.Set(name, new JsonObject { [Clause.Formula.Name] = formula });

    public static JsonObject Child(this JsonObject owner, string name) => (owner[name] ??= new JsonObject()).AsObject();

    public static T Append<T>(this JsonObject owner, string list, T item)
        where T : JsonNode
    {
        (owner[list] ??= new JsonArray()).AsArray().Add((JsonNode)item);
        return item;
    }

    public static JsonObject AppendRedirect(this JsonObject owner, string url, string? when) =>
        owner.Append("redirects", new JsonObject { ["url"] = url }).SetCondition("enabledWhen", when);
}
