using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Pipeline;

/// <summary>Puts a message into the responder's language, and fills its placeholders.</summary>
internal static class IssueWording
{
    public static Issue Word(
        Message message, string fieldName, Label label, ValidationRun run, AnswerShape? shape = null)
    {
        string? Show(Label? shown) => shown?.Render(run.Slots, run.Culture);

        string own = Show(label) is { Length: > 0 } shown ? shown : fieldName;
        (string attribute, string? other) = (Show(message.Attribute) ?? own, Show(message.Other));
        string? written = run.Environment.Phrases.WrittenTextOf(message, run.Culture);
        BuiltInSentence? sentence = written is not null
            ? null
            : new(DefaultMessages.KeyOf(message), message, run.Environment.Phrases.LocaleOf(run.Culture))
            {
                Variant = VariantOf(shape),
                Attribute = attribute,
                Other = other,
                Moment = message.Moment is { } phrase
                    ? TimeZoneInfo.ConvertTime(phrase.Resolve(run.Now), run.Environment.TimeZone).DateTime
                    : null,
            };

        // Programs may depend on the English texts, so in English only pages show the sentence.
        string text = sentence is not null && sentence.Locale.Language != BuiltInLanguage.English
            ? sentence.Write()
            : Locale.Fill(written ?? DefaultMessages.TextOf(message), name => name switch
            {
                "count" => message.Count ?? other,
                "attribute" => attribute,
                _ => null,
            });
        return new Issue
        {
            Field = fieldName,
            Label = own,
            Code = message.Code,
            Severity = message.Severity,
            Message = text,
            Sentence = sentence,
        };
    }

    private static string? VariantOf(AnswerShape? shape) => shape switch
    {
        ChoiceShape { Type: AnswerType.Array or AnswerType.Object } => "choices",
        ChoiceShape => "choice",
        FileShape => "file",
        { Type: AnswerType.Boolean } => "box",
        { Type: AnswerType.Date or AnswerType.DateTime } => "date",
        { Type: AnswerType.Array } => "list",
        _ => null,
    };
}
