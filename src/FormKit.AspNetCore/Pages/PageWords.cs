using System.Globalization;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Validation;
using FormKit.Validation.Wording;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// A page's own words and its messages in one language: the flow's, the host's, or else the built-in ones.
/// </summary>
/// <param name="phrases">What the flow and the host have written.</param>
/// <param name="culture">The responder's culture.</param>
/// <param name="flow">The flow, where there is one.</param>
internal sealed class PageWords(Phrasebook phrases, CultureInfo culture, FlowContent? flow = null)
{
    public PageWords(Flow flow, CultureInfo culture)
        : this(flow.Plan.Environment.Phrases, culture, flow.Content)
    {
    }

    public Locale Locale { get; } = phrases.LocaleOf(culture);

    public string Language => culture.Name.Length > 0 ? culture.Name : phrases.Language ?? "en";

    public string Direction =>
        (culture.Name.Length > 0 ? culture.TextInfo.IsRightToLeft : Locale.Language.IsRightToLeft) ? "rtl" : "ltr";

    /// <summary>The text of a key such as <c>page.next</c>, with its placeholders' values by name.</summary>
    public string Say(string key, params (string Name, object Value)[] values) => Locale.Fill(
        FromLabels(key) ?? phrases.Find(culture, key) ?? Locale.Language.TextOf(key),
        name => values.Where(one => one.Name == name)
            .Select(one => Locale.Isolate(Convert.ToString(one.Value, culture)!))
            .FirstOrDefault());

    /// <summary>One of the flow's own texts, such as its title.</summary>
    public string Translate(string text) => TranslationOf(text) ?? text;

    /// <summary>An issue's message, to stand by itself.</summary>
    public string Sentence(Issue issue, QuestionType? type = null) => issue switch
    {
        { Sentence.Key: "required" } when type == QuestionType.Ranking => Say("incomplete_ranking"),
        { Sentence.Key: "required" } when type == QuestionType.Rating => Say("required.choice"),
        { Sentence: { } builtIn } => builtIn.Write(type?.Name()),
        { Field: "", Code: "too_large" or "malformed" } => Say(issue.Code),
        _ => Capitalize(issue.Message),
    };

    /// <summary>The message for a file that is past the host's limit, which no rule of the flow words.</summary>
    public string TooLarge(long limit) =>
        TranslationOf("must be {0} at most") is { } translated
            ? Capitalize(translated.Replace("{0}", Locale.Size(limit), StringComparison.Ordinal))
            : Capitalize(Say("file_too_large", ("count", Locale.Size(limit))));

    /// <summary>A message with the label of what it is about.</summary>
    public string Labelled(string label, string message) => Say(
        label[^1] is '?' or ':' or '.' or '!' or '؟' or '？' or '：' or '。' ? "page.labelled_question" : "page.labelled",
        ("label", label),
        ("message", message));

    private string Capitalize(string text) => text.Length == 0 ? "" : char.ToUpper(text[0], culture) + text[1..];

    private string? TranslationOf(string text) => flow?.Translations?
        .Where(translation => Languages.Covers(translation.Key, Language))
        .OrderByDescending(translation => translation.Key.Length)
        .Select(translation => translation.Value.Labels?.GetValueOrDefault(text))
        .FirstOrDefault(found => found is not null);

    // A flow may also translate a page word as it does a label: by its English text, with {0} and {1} for the values.
    private string? FromLabels(string key)
    {
        if (flow?.Translations is null)
        {
            return null;
        }

        List<string> names = [];
        string english = Locale.Fill(BuiltInLanguage.English.TextOf(key), name =>
        {
            names.Add(name);
            return $"{{{names.Count - 1}}}";
        });
        return TranslationOf(english) is { } translated
            ? names.Index().Aggregate(translated, (text, name) =>
                text.Replace($"{{{name.Index}}}", $"%{{{name.Item}}}", StringComparison.Ordinal))
            : null;
    }
}
