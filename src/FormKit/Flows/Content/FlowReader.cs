using System.Text.Json;
using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.Flows.Content;

/// <summary>
/// Reads flow content. A part that has a problem reads as empty, so that compiling can find the rest.
/// </summary>
internal static class FlowReader
{
    /// <param name="json">The parsed file; null where it could not be parsed.</param>
    /// <param name="problems">Where problems go.</param>
    /// <param name="isStored">Whether it is a published revision, perhaps of an earlier release.</param>
    public static FlowContent? Read(JsonElement? json, ProblemList problems, bool isStored = false)
    {
        if (json is not { } root)
        {
            return null;
        }

        if (DefinitionTranslator.IsSurveyJs(Unwrap(root)))
        {
            problems.Error(
                "groups",
                "'groups' is required. If this is a SurveyJS definition, reference FormKit.SurveyJs and call AddSurveyJs().");
            return null;
        }

        var reader = new ObjectReader(Unwrap(root), "", problems);
        var settings = new SettingReader(reader, isStored ? Unwrap(root) : null);
        return new FlowContent
        {
            Label = reader.String("label"),
            Groups = reader.Objects("groups", ReadGroup, required: true) ?? [],
            Variables = reader.Object("variables", VariableJson.ReadAll),
            Redirects = reader.Objects("redirects", ReadRedirect),
            Validators = reader.Strings("validators"),
            TimeZone = reader.String("timeZone"),
            Language = settings.Language("language"),
            Messages = reader.Texts("messages"),
            Translations = reader.Map("translations", (value, at) => ReadTranslation(new(value, at, problems))),
            Table = reader.String("table"),
            TableFields = reader.Texts("tableFields"),
            Notifications = reader.Objects("notifications", one => new FlowNotification
            {
                Template = one.String("template", required: true) ?? "",
                When = Condition.Read(one, "when"),
                Extra = one.Rest(),
            }),
            OpensAt = settings.Moment("opensAt"),
            ClosesAt = settings.Moment("closesAt"),
            MaxSubmissions = settings.Read(one => one.Count("maxSubmissions")),
            ClosedMessage = settings.Read(one => one.String("closedMessage")),
            HumanCheck = settings.Read(one => one.Boolean("humanCheck")),
            ReadAhead = reader.LaterBoolean("readAhead"),
            SurveyJs = reader.Any(DefinitionTranslator.OriginalName),
            Retention = settings.Retention("retention"),
            Theme = reader.Later("theme", (one, name) => one.Object(name, FlowTheme.Read)),
            Extra = reader.Rest(),
        };
    }

    /// <summary>
    /// Turns a SurveyJS definition into flow content, where the host can. Anything else passes unchanged.
    /// </summary>
    public static JsonElement? Translate(JsonElement? json, FormValidationOptions? options, ProblemList problems) =>
        json is { } root && options?.SurveyJs is { } translator && DefinitionTranslator.IsSurveyJs(Unwrap(root))
            ? translator.Translate(Unwrap(root), options.Rules, problems)
            : json;

    /// <summary>The content inside a <c>flowContent</c> wrapper, or the root itself.</summary>
    public static JsonElement Unwrap(JsonElement root) =>
        root.ValueKind == JsonValueKind.Object
        && !root.TryGetProperty("groups", out _)
        && root.TryGetProperty("flowContent", out JsonElement content)
            ? content
            : root;

    private static FlowGroup ReadGroup(ObjectReader reader) => new()
    {
        Id = reader.String("id"),
        Label = reader.String("label", required: true) ?? "",
        EnabledWhen = Condition.Read(reader, "enabledWhen"),
        Repeat = reader.Object("repeat", repeat => new GroupRepeat
        {
            SchemaKey = repeat.Key("schemaKey", required: true) ?? "",
            Min = repeat.Count("min"),
            Max = repeat.Count("max"),
            Extra = repeat.Rest(),
        }),
        Steps = reader.Objects("steps", ReadStep, required: true) ?? [],
        Extra = reader.Rest(),
    };

    private static FlowStep ReadStep(ObjectReader reader) => new()
    {
        Id = reader.String("id"),
        Label = reader.String("label"),
        EnabledWhen = Condition.Read(reader, "enabledWhen"),
        Questions = QuestionJson.ReadAll(reader) ?? [],
        Redirects = reader.Objects("redirects", ReadRedirect),
        Validators = reader.Strings("validators"),
        SavePoint = reader.Boolean("savePoint"),
        Terminal = reader.Boolean("terminal"),
        Extra = reader.Rest(),
    };

    private static FlowRedirect ReadRedirect(ObjectReader reader) => new()
    {
        Url = VariableJson.ReadUrl(reader, "url", required: true) ?? new UrlTemplate { Template = "/" },
        EnabledWhen = Condition.Read(reader, "enabledWhen"),
        NewTab = reader.Boolean("newTab"),
        Extra = reader.Rest(),
    };

    private static FlowTranslation ReadTranslation(ObjectReader reader) =>
        new() { Labels = reader.Texts("labels"), Messages = reader.Texts("messages"), Extra = reader.Rest() };
}
