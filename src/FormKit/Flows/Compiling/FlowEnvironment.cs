using FormKit.Diagnostics;
using FormKit.Flows.Content;
using FormKit.Validation;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Compiling;

/// <summary>Lays a flow's own time zone, messages and translations over the host's settings.</summary>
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
        Add(environment, "", new FlowTranslation { Messages = content.Messages });
        foreach (
            (string culture, FlowTranslation texts) in content.Translations ?? new Dictionary<string, FlowTranslation>())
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
