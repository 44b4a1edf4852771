using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace FormKit.Flows;

/// <summary>
/// Writes one page of a flow, or the inside of a container. Each method that adds a question gives a builder for its
/// rules.
/// </summary>
public sealed class StepBuilder
{
    private readonly JsonObject _json;

    internal StepBuilder(JsonObject json)
    {
        _json = json;
    }

    private JsonObject Page => _json.ContainsKey("type")
        ? throw new InvalidOperationException(
            "Only a step can save, end the flow or redirect. Call this outside the container.")
        : _json;

    /// <summary>Adds a question of any type that has an answer. It is required until it is made optional.</summary>
    /// <param name="type">What it asks for.</param>
    /// <param name="key">The answer's key.</param>
    /// <param name="label">What is asked, in Markdown with <c>{{answer}}</c> placeholders.</param>
    public QuestionBuilder Ask(QuestionType type, string key, string label) =>
        new(Add(type, label).Set("schemaKey", key));

    /// <summary>Adds one line of text.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Text(string key, string label) => Ask(QuestionType.Text, key, label);

    /// <summary>Adds an email address.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Email(string key, string label) => Ask(QuestionType.Email, key, label);

    /// <summary>Adds a number.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Number(string key, string label) => Ask(QuestionType.Number, key, label);

    /// <summary>Adds a day.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Date(string key, string label) => Ask(QuestionType.Date, key, label);

    /// <summary>Adds a yes or no.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Boolean(string key, string label) => Ask(QuestionType.Boolean, key, label);

    /// <summary>Adds a pick from choices.</summary>
    /// <param name="key">The answer's key.</param>
    /// <param name="label">What is asked.</param>
    /// <param name="choices">
    /// Values that are their own labels. Add others with <see cref="QuestionBuilder.Choice"/>.
    /// </param>
    public QuestionBuilder Select(string key, string label, params IEnumerable<string> choices) =>
        choices.Aggregate(Ask(QuestionType.Select, key, label), (question, choice) => question.Choice(choice));

    /// <summary>Adds a time of day.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Time(string key, string label) => Ask(QuestionType.Time, key, label);

    /// <summary>Adds any JSON value, for a control of the host's own.</summary>
    /// <inheritdoc cref="Ask"/>
    public QuestionBuilder Json(string key, string label) => Ask(QuestionType.Json, key, label);

    /// <summary>Adds a whole number on a short scale.</summary>
    /// <param name="key">The answer's key.</param>
    /// <param name="label">What is asked.</param>
    /// <param name="min">The low end; by default 1.</param>
    /// <param name="max">The high end; by default 5.</param>
    public QuestionBuilder Rating(string key, string label, int? min = null, int? max = null) =>
        Ask(QuestionType.Rating, key, label).Options(("min", min), ("max", max));

    /// <summary>Adds a number between two ends.</summary>
    /// <param name="key">The answer's key.</param>
    /// <param name="label">What is asked.</param>
    /// <param name="min">The low end; by default 0.</param>
    /// <param name="max">The high end; by default 100.</param>
    /// <param name="step">The distance between its values, counted from the low end; by default 1.</param>
    public QuestionBuilder Slider(string key, string label, decimal? min = null, decimal? max = null, decimal? step = null) =>
        Ask(QuestionType.Slider, key, label).Options(("min", min), ("max", max), ("step", step));

    /// <summary>Adds choices that the responder puts in order.</summary>
    /// <inheritdoc cref="Select"/>
    public QuestionBuilder Ranking(string key, string label, params IEnumerable<string> choices) =>
        choices.Aggregate(Ask(QuestionType.Ranking, key, label), (question, choice) => question.Choice(choice));

    /// <summary>Adds a value that is worked out, shown and stored, but never taken from the responder.</summary>
    /// <param name="key">The answer's key.</param>
    /// <param name="label">What it is called.</param>
    /// <param name="formula">A formula such as <c>{price} * {count}</c>.</param>
    public QuestionBuilder Computed(string key, string label, string formula) =>
        new(Add(QuestionType.Computed, label).Set("schemaKey", key).Set("formula", formula));

    /// <summary>Adds a heading over questions, which are answered at its own level.</summary>
    /// <param name="label">The heading.</param>
    /// <param name="build">Adds its questions.</param>
    public QuestionBuilder Section(string label, Action<StepBuilder> build) =>
        Container(QuestionType.Section, null, label, build);

    /// <summary>Adds questions whose answers make one object.</summary>
    /// <param name="key">The object's key.</param>
    /// <param name="label">Its heading.</param>
    /// <param name="build">Adds its questions.</param>
    public QuestionBuilder Fieldset(string key, string label, Action<StepBuilder> build) =>
        Container(QuestionType.Fieldset, key, label, build);

    /// <summary>Adds questions that repeat, with an array of objects as their answer.</summary>
    /// <param name="key">The array's key.</param>
    /// <param name="label">Its heading.</param>
    /// <param name="build">Adds the questions of one item.</param>
    /// <param name="min">The fewest items. Without it, the list needs one unless it is made optional.</param>
    /// <param name="max">The most items; by default 1,000.</param>
    public QuestionBuilder List(string key, string label, Action<StepBuilder> build, int? min = null, int? max = null) =>
        Container(QuestionType.List, key, label, build).Options(("min", min), ("max", max));

    /// <summary>Adds rows that share the choices which are then added to the grid.</summary>
    /// <param name="label">What is asked.</param>
    /// <param name="rows">Each row's key and label.</param>
    public QuestionBuilder Grid(string label, params IEnumerable<(string Key, string Label)> rows) =>
        new(Add(QuestionType.Grid, label).Set(
            "subQuestions",
            new JsonArray([.. rows.Select(row => new JsonObject { ["label"] = row.Label, ["schemaKey"] = row.Key })])));

    /// <summary>Adds text that has no answer.</summary>
    /// <param name="label">The text, in Markdown with placeholders.</param>
    public QuestionBuilder Info(string label) => new(Add(QuestionType.Informational, label));

    /// <summary>Adds a line between questions.</summary>
    public QuestionBuilder Divider() => new(Add(QuestionType.Divider, null));

    /// <summary>Skips the step outside a condition.</summary>
    /// <param name="condition">A MongoDB condition.</param>
    public StepBuilder When([StringSyntax(StringSyntaxAttribute.Json)] string condition) =>
        new(_json.SetCondition("enabledWhen", condition));

    /// <summary>Skips the step unless a formula holds.</summary>
    /// <param name="formula">A formula such as <c>{total} &gt; 100</c>.</param>
    public StepBuilder WhenFormula(string formula) => new(_json.SetFormula("enabledWhen", formula));

    /// <summary>Makes finishing the step send <c>on_savepoint</c> webhooks.</summary>
    public StepBuilder SavePoint() => new(Page.Set("savePoint", true));

    /// <summary>Makes the step end the flow.</summary>
    public StepBuilder Terminal() => new(Page.Set("terminal", true));

    /// <summary>Names a rule that checks the answers so far.</summary>
    /// <param name="name">The rule's or the validator's name.</param>
    public StepBuilder Validate(string name)
    {
        _json.Append("validators", (JsonNode)name);
        return this;
    }

    /// <summary>Sends the responder somewhere after this step.</summary>
    /// <param name="url">The address, with <c>{{answer}}</c> placeholders.</param>
    /// <param name="when">A MongoDB condition outside which it does not fire.</param>
    /// <param name="newTab">Whether it opens in a new tab, in which case it does not end the flow.</param>
    public StepBuilder Redirect(
        string url,
        [StringSyntax(StringSyntaxAttribute.Json)] string? when = null,
        bool newTab = false)
    {
        Page.AppendRedirect(url, when).Set("newTab", newTab ? true : null);
        return this;
    }

    private QuestionBuilder Container(QuestionType type, string? key, string label, Action<StepBuilder> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        JsonObject container = Add(type, label).Set("schemaKey", key).Set("questions", new JsonArray());
        build(new StepBuilder(container));
        return new QuestionBuilder(container);
    }

    private JsonObject Add(QuestionType type, string? label) =>
        _json.Append("questions", new JsonObject { ["type"] = type.Name() }.Set("label", label));
}
