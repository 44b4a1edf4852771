using System.Text.Json.Serialization;
using FormKit.Flows.Content;
using FormKit.Validation;

namespace FormKit.Flows;

/// <summary>An enabled question, in the responder's language and with its placeholders filled.</summary>
public sealed record QuestionView
{
    /// <summary>The field's name, such as <c>kids[1].name</c>; empty for a type that has no answer.</summary>
    public required string Name { get; init; }

    /// <summary>What it asks for.</summary>
    public QuestionType Type { get; init; }

    /// <summary>The label, with answers put in as they are. Show it as text.</summary>
    public required string Label { get; init; }

    /// <summary>The label as Markdown, in which the answers are escaped.</summary>
    public required string LabelMarkdown { get; init; }

    /// <summary>The hint under the label, as Markdown.</summary>
    public string? HelpMarkdown { get; init; }

    /// <summary>The text beside a confirm question's box, as Markdown.</summary>
    public string? ConfirmationMarkdown { get; init; }

    /// <summary>The text in an empty input.</summary>
    public string? Placeholder { get; init; }

    /// <summary>Whether it must be answered, given the answers so far.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether it is shown but cannot be changed: it is computed, read-only or locked.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>Whether it also takes one text that is none of its choices.</summary>
    public bool AllowsOther { get; init; }

    /// <summary>The words at the low end of a rating or a slider.</summary>
    public string? MinLabel { get; init; }

    /// <summary>The words at the high end of a rating or a slider.</summary>
    public string? MaxLabel { get; init; }

    /// <summary>Whether the answer is an array of choices or files.</summary>
    public bool IsMultiple { get; init; }

    /// <summary>The answer so far, a wrong one too. A password's is never given.</summary>
    public Answer Value { get; init; }

    /// <summary>The choices that can be picked now, in the order in which to show them.</summary>
    public IReadOnlyList<ChoiceView> Choices { get; init; } = [];

    /// <summary>What its rules demand, as hints for a control.</summary>
    public InputLimits Limits { get; init; } = new();

    /// <summary>A grid's enabled rows.</summary>
    public IReadOnlyList<QuestionView> Rows { get; init; } = [];

    /// <summary>The enabled questions of a section or a fieldset.</summary>
    public IReadOnlyList<QuestionView> Questions { get; init; } = [];

    /// <summary>The enabled questions of each item of a list or a repeating group.</summary>
    public IReadOnlyList<IReadOnlyList<QuestionView>> Items { get; init; } = [];

    /// <summary>
    /// The question as it is written. It may hold scripts and internal addresses, so it is never serialized.
    /// </summary>
    [JsonIgnore]
    public Question? Definition { get; init; }

    /// <summary>Whether it must repeat another answer, and so cannot be left out at will.</summary>
    internal bool IsConfirmation { get; init; }

    /// <summary>Tells it from the page's other questions where it has no name, whichever of them are enabled.</summary>
    internal string Place { get; init; } = "";
}
