namespace FormKit.Webhooks;

/// <summary>What the formats that number or label their fields need to know of a question.</summary>
/// <param name="Key">The answer's key.</param>
/// <param name="Label">The question's label.</param>
/// <param name="Type">Its type, by the main name and not an alias: <c>text</c>, <c>date</c>, <c>file</c>.</param>
/// <param name="Required">Whether it must be answered.</param>
internal sealed record QuestionSummary(string Key, string Label, string Type, bool Required)
{
    /// <summary>The questions of a fieldset, or of a list's items.</summary>
    public IReadOnlyList<QuestionSummary> Children { get; init; } = [];
}
