using System.Text.Json;
using FormKit.Conditions;

namespace FormKit.Flows.Content;

/// <summary>A question, or a piece of text between questions.</summary>
public sealed record Question : FlowPart
{
    /// <summary>An identifier for the author's own use.</summary>
    public string? Id { get; init; }

    /// <summary>
    /// The type as it is written, such as <c>text</c> or <c>radio</c>. A grid's row is a select by default.
    /// </summary>
    public string? Type { get; init; }

    /// <summary>What is asked, in Markdown with <c>{{answer}}</c> placeholders. Only a divider needs none.</summary>
    public string? Label { get; init; }

    /// <summary>A hint under the label, in Markdown with placeholders.</summary>
    public string? Help { get; init; }

    /// <summary>The answer's key.</summary>
    public string? SchemaKey { get; init; }

    /// <summary>The condition outside which it is not asked.</summary>
    public Condition? EnabledWhen { get; init; }

    /// <summary>Whether it may be left unanswered.</summary>
    public bool? Optional { get; init; }

    /// <summary>The condition outside which it is optional.</summary>
    public Condition? RequiredWhen { get; init; }

    /// <summary>The value to use where there is no answer, or <c>{"$formula": …}</c>.</summary>
    public JsonElement? Default { get; init; }

    /// <summary>Whether the answer is checked, but never stored or sent.</summary>
    public bool? Virtual { get; init; }

    /// <summary>The answers to pick from.</summary>
    public IReadOnlyList<QuestionChoice>? Choices { get; init; }

    /// <summary>A grid's rows. They may also stand in <see cref="Options"/>.</summary>
    public IReadOnlyList<Question>? SubQuestions { get; init; }

    /// <summary>The questions inside a section, a fieldset or a list.</summary>
    public IReadOnlyList<Question>? Questions { get; init; }

    /// <summary>
    /// The formula that gives the answer. On any type but <c>computed</c>, it does so while it has a value.
    /// </summary>
    public string? Formula { get; init; }

    /// <summary>
    /// Whether it is shown but never taken from the responder. It keeps its default or prefilled value.
    /// </summary>
    public bool? ReadOnly { get; init; }

    /// <summary>The condition under which it cannot be changed on a page, and keeps what it holds unchecked.</summary>
    public Condition? LockedWhen { get; init; }

    /// <summary>The condition under which its answer is kept, unchecked, although it is not asked.</summary>
    public Condition? KeepWhen { get; init; }

    /// <summary>
    /// A default that counts only on pages and in sessions, and not where all answers are sent at once.
    /// </summary>
    public JsonElement? Initial { get; init; }

    /// <summary>The settings of its type.</summary>
    public QuestionOptions? Options { get; init; }

    /// <summary>The built-in rules, such as <c>{"length": {"maximum": 80}}</c>.</summary>
    public JsonElement? Validation { get; init; }

    /// <summary>The names of validators and of the host's rules.</summary>
    public IReadOnlyList<string>? Validators { get; init; }
}
