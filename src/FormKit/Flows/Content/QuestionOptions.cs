using System.Text.Json;

namespace FormKit.Flows.Content;

/// <summary>The settings of a question's type.</summary>
public sealed record QuestionOptions : FlowPart
{
    /// <summary>Whether the answer to a select or a file question is an array.</summary>
    public bool? MultiSelect { get; init; }

    /// <summary>Whether the choices are shuffled, the same way each time for one responder.</summary>
    public bool? Randomize { get; init; }

    /// <summary>Where more choices come from: <c>{variable}</c>, <c>{source}</c> or <c>{apiUrl}</c>.</summary>
    public JsonElement? Dynamic { get; init; }

    /// <summary>The text beside a confirm question's box.</summary>
    public string? ConfirmationText { get; init; }

    /// <summary>The text in an empty input.</summary>
    public string? Placeholder { get; init; }

    /// <summary>Whether an address needs a postal code. The default is true.</summary>
    public bool? PostalCode { get; init; }

    /// <summary>A grid's rows.</summary>
    public IReadOnlyList<Question>? SubQuestions { get; init; }
}
