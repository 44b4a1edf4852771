using FormKit.Validation;

namespace FormKit.Flows;

/// <summary>A choice that can be picked.</summary>
public sealed record ChoiceView
{
    // Dynamic choices are not known when text is read, so one that is no string carries its type in the text.
    internal const string JsonMark = "json:";

    /// <summary>The answer that picking it gives.</summary>
    public Answer Value { get; init; }

    /// <summary>
    /// What a page sends for it, which <see cref="Flow.ReadText"/> reads back as <see cref="Value"/>.
    /// </summary>
    public required string Text { get; init; }

    /// <summary>The label. Show it as text.</summary>
    public required string Label { get; init; }

    /// <summary>The label as Markdown, in which answers and fetched text are escaped.</summary>
    public required string LabelMarkdown { get; init; }

    /// <summary>Whether it cannot be chosen together with another.</summary>
    public bool IsExclusive { get; init; }

    /// <summary>The address of its picture, which starts with <c>https://</c>, <c>http://</c> or <c>/</c>.</summary>
    public string? Image { get; init; }
}
