using FormKit.Diagnostics;
using FormKit.Flows.Content;
using FormKit.Validation;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Compiling;

/// <summary>Lays a flow's own time zone, language, messages and translations over the host's settings.</summary>
internal static class FlowEnvironment
{
    private static readonly Dictionary<string, string> None = [];

    public static RuleEnvironment Create(FlowContent content, FormValidationOptions options, ProblemList problems)
    {
        TimeZoneInfo? zone = null;
        if (content.TimeZone is { } id && !TimeZoneInfo.TryFindSystemTimeZoneById(id, out zone))
        {
            problems.Error("timeZone", $"'{id}' is no time zone. Write an IANA name such as Europe/Berlin.");
        }

        var environment = new RuleEnvironment(options, zone);
        if (content.Language is { } language)
        {
            environment.Phrases.SetLanguage(language.Replace('_', '-'));
            if (BuiltInLanguage.Find(language) is null)
            {
                problems.Warn(
                    "language",
                    $"FormKit has no texts in '{language}', so its messages and page words are in English unless "
                    + "'messages' or the host words them.");
            }
        }

        // A built-in text that the flow rewords in its own language is still built in for its translations.
        foreach ((string key, string text) in content.Messages ?? None)
        {
            bool isBuiltIn = content.Language is not null && BuiltInLanguage.English.Texts.ContainsKey(key);
            environment.Phrases.SetMessage(isBuiltIn ? content.Language! : "", key, text);
        }

        foreach (
            (string culture, FlowTranslation texts) in content.Translations
                ?? new Dictionary<string, FlowTranslation>())
        {
            Add(environment, culture, texts);
        }

        return environment;
    }

    private static void Add(RuleEnvironment environment, string culture, FlowTranslation texts)
    {
        foreach ((string key, string text) in texts.Messages ?? None)
        {
            environment.Phrases.SetMessage(culture, key, text);
        }

        foreach ((string label, string text) in texts.Labels ?? None)
        {
            environment.Phrases.SetLabel(culture, label, text);
        }
    }
}
