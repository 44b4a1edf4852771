using System.Text.RegularExpressions;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Pipeline;

/// <summary>Puts a message into the responder's language, and fills its placeholders.</summary>
internal static partial class IssueWording
{
    public static Issue Word(Message message, string fieldName, Label label, ValidationRun run)
    {
        string? Show(Label? shown) => shown?.Render(run.Slots, run.Culture);

        string own = Show(label) is { Length: > 0 } shown ? shown : fieldName;
        string text = Placeholder()
            .Replace(run.Environment.Phrases.TextOf(message, run.Culture), match =>
                match.Value == "%{count}"
                    ? message.Count ?? Show(message.Other) ?? match.Value
                    : Show(message.Attribute) ?? own);
        return new Issue
        {
            Field = fieldName,
            Label = own,
            Code = message.Code,
            Severity = message.Severity,
            Message = text,
        };
    }

    // Replaced in one pass, so that a placeholder typed into an answer that a label shows stays text.
    [GeneratedRegex(@"%\{(?:count|attribute)\}")]
    private static partial Regex Placeholder();
}
