using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>A question of the flow while it is being written.</summary>
internal sealed class Draft
{
    public Draft(Level level, string type, string label, string? key)
    {
        Json = new JsonObject { ["type"] = type, ["label"] = label };
        Set("schemaKey", key);
        if (key is not null)
        {
            level.Keys.Add(key);
            Path = new ExpressionSite(level).PathTo(level, key);
        }
    }

    public JsonObject Json { get; }

    /// <summary>How a formula beside it reads its answer, without the braces.</summary>
    public string Path { get; } = "";

    public string Type
    {
        get => (string)Json["type"]!;
        set => Json["type"] = value;
    }

    /// <summary>A further condition for being asked, such as that there are choices to pick from.</summary>
    public string? Shown { get; set; }

    /// <summary>The questions that follow it, such as the text of its "other" choice.</summary>
    public List<Draft> Companions { get; } = [];

    /// <summary>Sets a property, unless the value is null.</summary>
    public Draft Set(string name, JsonNode? value) => Set(Json, name, value);

    public Draft Option(string name, JsonNode? value) =>
        value is null ? this : Set(Json["options"] ??= new JsonObject(), name, value);

    /// <summary>Sets a condition, unless it is the one that goes without saying.</summary>
    public Draft When(string name, string? condition, string? usual) =>
        condition == usual ? this : Set(name, Logic.ToJson(condition));

    public Draft Require(string? condition) =>
        condition == Logic.Never ? Set("optional", true) : When("requiredWhen", condition, usual: null);

    /// <summary>Adds a built-in rule, without the options that are null.</summary>
    public JsonObject Rule(string name, params IEnumerable<(string Name, JsonNode? Value)> options)
    {
        var rule = new JsonObject(
            options.Where(one => one.Value is not null).Select(one => KeyValuePair.Create(one.Name, one.Value)));
        ((Json["validation"] ??= new JsonObject())[name] ??= new JsonArray()).AsArray().Add(rule);
        return rule;
    }

    /// <summary>Adds a rule that a formula holds.</summary>
    /// <param name="holds">The formula.</param>
    /// <param name="code">The built-in code whose message fits.</param>
    /// <param name="count">A formula for that message's <c>%{count}</c>.</param>
    /// <param name="message">The author's own message.</param>
    public JsonObject Demand(string? holds, string? code, string? count = null, string? message = null) =>
        Rule("formula", ("holds", holds ?? "true"), ("code", code), ("count", count), ("message", message));

    private Draft Set(JsonNode owner, string name, JsonNode? value)
    {
        if (value is not null)
        {
            owner[name] = value;
        }

        return this;
    }
}
