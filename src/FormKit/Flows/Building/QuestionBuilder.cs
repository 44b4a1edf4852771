using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace FormKit.Flows;

/// <summary>
/// Writes one question's settings and rules. Strings, numbers and booleans convert to JSON by themselves.
/// </summary>
public sealed class QuestionBuilder
{
    private readonly JsonObject _json;

    internal QuestionBuilder(JsonObject json)
    {
        _json = json;
    }

    /// <summary>Lets it be left unanswered.</summary>
    public QuestionBuilder Optional() => new(_json.Set("optional", true));

    /// <summary>Asks it only while a condition holds.</summary>
    /// <param name="condition">A MongoDB condition.</param>
    public QuestionBuilder When([StringSyntax(StringSyntaxAttribute.Json)] string condition) =>
        new(_json.SetCondition("enabledWhen", condition));

    /// <summary>Asks it only while an earlier answer has a value.</summary>
    /// <param name="key">The earlier answer's key.</param>
    /// <param name="value">The value.</param>
    public QuestionBuilder When(string key, JsonNode? value) =>
        new(_json.Set("enabledWhen", new JsonObject().Put(key, value)));

    /// <summary>Asks it only while a formula holds.</summary>
    /// <param name="formula">A formula such as <c>{total} &gt; 100</c>.</param>
    public QuestionBuilder WhenFormula(string formula) => new(_json.SetFormula("enabledWhen", formula));

    /// <summary>Makes it optional unless a formula holds.</summary>
    /// <inheritdoc cref="WhenFormula"/>
    public QuestionBuilder RequiredWhenFormula(string formula) => new(_json.SetFormula("requiredWhen", formula));

    /// <summary>Makes it optional outside a condition.</summary>
    /// <param name="condition">A MongoDB condition.</param>
    public QuestionBuilder RequiredWhen([StringSyntax(StringSyntaxAttribute.Json)] string condition) =>
        new(_json.SetCondition("requiredWhen", condition));

    /// <summary>Sets the value to use where there is no answer.</summary>
    /// <param name="value">The value.</param>
    public QuestionBuilder Default(JsonNode value) => new(_json.Set("default", value));

    /// <summary>Works out the value to use where there is no answer.</summary>
    /// <param name="formula">A formula such as <c>today()</c>.</param>
    public QuestionBuilder DefaultFormula(string formula) => new(_json.SetFormula("default", formula));

    /// <summary>Shows it, but never takes it from the responder. It keeps its default or prefilled value.</summary>
    public QuestionBuilder ReadOnly() => new(_json.Set("readOnly", true));

    /// <summary>Checks the answer, but never stores or sends it.</summary>
    public QuestionBuilder Virtual() => new(_json.Set("virtual", true));

    /// <summary>Sets the hint under the label.</summary>
    /// <param name="text">Markdown with placeholders.</param>
    public QuestionBuilder Help(string text) => new(_json.Set("help", text));

    /// <summary>Makes the answer an array of choices or files.</summary>
    public QuestionBuilder Multiple() => Option("multiSelect", true);

    /// <summary>Lets a select also take one text that is no choice's value.</summary>
    public QuestionBuilder AllowOther() => Option("other", true);

    /// <summary>Sets the words at the ends of a rating or a slider.</summary>
    /// <param name="min">Those at the low end.</param>
    /// <param name="max">Those at the high end.</param>
    public QuestionBuilder EndLabels(string min, string max) => Options(("minLabel", min), ("maxLabel", max));

    /// <summary>Adds the choices that a formula lists.</summary>
    /// <param name="formula">A formula such as <c>valuesInArray({kids}, 'name')</c>.</param>
    public QuestionBuilder ChoicesFromFormula(string formula) =>
        Option("dynamic", new JsonObject { ["formula"] = formula });

    /// <summary>Sets one of the question's <c>options</c>, such as <c>randomize</c> or <c>placeholder</c>.</summary>
    /// <param name="name">The option's name in JSON.</param>
    /// <param name="value">Its value.</param>
    public QuestionBuilder Option(string name, JsonNode value)
    {
        _json.Child("options").Set(name, value);
        return this;
    }

    /// <summary>Adds a choice.</summary>
    /// <param name="value">The answer that picking it gives.</param>
    /// <param name="label">What the responder sees; by default the value.</param>
    /// <param name="when">A MongoDB condition outside which it is no valid answer.</param>
    public QuestionBuilder Choice(
        JsonNode value,
        string? label = null,
        [StringSyntax(StringSyntaxAttribute.Json)] string? when = null)
    {
        AddChoice(value, label).SetCondition("enabledWhen", when);
        return this;
    }

    /// <summary>Adds a choice that cannot be chosen together with another, such as "None of these".</summary>
    /// <param name="value">The answer that picking it gives.</param>
    /// <param name="label">What the responder sees; by default the value.</param>
    public QuestionBuilder ExclusiveChoice(JsonNode value, string? label = null)
    {
        AddChoice(value, label).Set("exclusive", true);
        return this;
    }

    /// <summary>Adds a choice with a picture.</summary>
    /// <param name="value">The answer that picking it gives.</param>
    /// <param name="image">The picture's address, which starts with <c>https://</c>, <c>http://</c> or <c>/</c>.</param>
    /// <param name="label">What the responder sees; by default the value.</param>
    public QuestionBuilder PictureChoice(JsonNode value, string image, string? label = null)
    {
        AddChoice(value, label).Set("image", image);
        return this;
    }

    /// <summary>Limits the characters of text, or the items of a selection.</summary>
    /// <param name="min">The fewest.</param>
    /// <param name="max">The most.</param>
    public QuestionBuilder Length(int? min = null, int? max = null) =>
        Add("length", new JsonObject().Set("minimum", min).Set("maximum", max));

    /// <summary>Limits a number. The bounds are allowed.</summary>
    /// <param name="min">The least.</param>
    /// <param name="max">The greatest.</param>
    /// <param name="step">What it must be a multiple of; 1 for whole numbers.</param>
    public QuestionBuilder Range(decimal? min = null, decimal? max = null, decimal? step = null) => Add(
        "numericality",
        new JsonObject().Set("greater_than_or_equal_to", min).Set("less_than_or_equal_to", max).Set("step", step));

    /// <summary>Demands that text match a pattern.</summary>
    /// <param name="pattern">A pattern in JavaScript's syntax.</param>
    /// <param name="message">What to tell the responder.</param>
    public QuestionBuilder Matches(
        [StringSyntax(StringSyntaxAttribute.Regex)] string pattern,
        string? message = null) => Add("format", new JsonObject { ["with"] = pattern }.Set("message", message));

    /// <summary>Demands an answer that no other submission of the flow holds.</summary>
    /// <param name="scope">The keys of answers within whose values it must be unique.</param>
    public QuestionBuilder Unique(params IEnumerable<string> scope) =>
        Add("unique", new JsonObject { ["scope"] = new JsonArray([.. scope.Select(key => (JsonNode)key)]) });

    /// <summary>Demands that a formula hold.</summary>
    /// <param name="formula">A formula such as <c>{end} &gt; {start}</c>.</param>
    /// <param name="message">What to tell the responder.</param>
    public QuestionBuilder Holds(string formula, string? message = null) =>
        Add("formula", new JsonObject { ["holds"] = formula }.Set("message", message));

    /// <summary>Adds any built-in rule.</summary>
    /// <param name="name">Its name, such as <c>compare</c>.</param>
    /// <param name="options">Its options, as a JSON object.</param>
    public QuestionBuilder Rule(string name, [StringSyntax(StringSyntaxAttribute.Json)] string options = "{}") =>
        Add(name, JsonBuilding.Parse(options, $"The rule '{name}'"));

    /// <summary>Names a validator, or one of the host's rules.</summary>
    /// <param name="name">Its name.</param>
    public QuestionBuilder Validate(string name)
    {
        _json.Append("validators", (JsonNode)name);
        return this;
    }

    /// <summary>Sets those of these options that have a value.</summary>
    internal QuestionBuilder Options(params IEnumerable<(string Name, JsonNode? Value)> options) =>
        options.Where(one => one.Value is not null)
            .Aggregate(this, (question, one) => question.Option(one.Name, one.Value!));

    private JsonObject AddChoice(JsonNode value, string? label)
    {
        ArgumentNullException.ThrowIfNull(value);
        return _json.Append("choices", new JsonObject { ["label"] = label ?? value.ToString() }).Set("value", value);
    }

    // A rule that is added again becomes an array, which is how a flow writes one rule several times.
    private QuestionBuilder Add(string name, JsonNode? options)
    {
        JsonObject rules = _json.Child("validation");
        rules[name] = rules[name] switch
        {
            null => options,
            JsonArray several => new JsonArray([.. several.Select(rule => rule?.DeepClone()), options]),
            var first => new JsonArray(first.DeepClone(), options),
        };
        return this;
    }
}
