using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace FormKit.Flows;

/// <summary>Writes one page of a flow. Each method that adds a question gives a builder for its rules.</summary>
public sealed class StepBuilder
{
    private readonly JsonObject _json;

    internal StepBuilder(JsonObject json)
    {
        _json = json;
    }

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

    /// <summary>Skips the step outside a condition.</summary>
    /// <param name="condition">A MongoDB condition.</param>
    public StepBuilder When([StringSyntax(StringSyntaxAttribute.Json)] string condition) =>
        new(_json.SetCondition("enabledWhen", condition));

    /// <summary>Makes finishing the step send <c>on_savepoint</c> webhooks.</summary>
    public StepBuilder SavePoint() => new(_json.Set("savePoint", true));

    /// <summary>Makes the step end the flow.</summary>
    public StepBuilder Terminal() => new(_json.Set("terminal", true));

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
        _json.AppendRedirect(url, when).Set("newTab", newTab ? true : null);
        return this;
    }

    private JsonObject Add(QuestionType type, string label) =>
        _json.Append("questions", new JsonObject { ["type"] = type.Name(), ["label"] = label });
}
