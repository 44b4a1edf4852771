using System.Text.Json;
using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.Flows.Content;

/// <summary>Writes flow content so that it reads back the same.</summary>
internal static class FlowWriter
{
    public static void Write(Utf8JsonWriter writer, FlowContent content) =>
        new ObjectWriter(writer)
            .Add("label", content.Label)
            .Add("language", content.Language)
            .Add("timeZone", content.TimeZone)
            .Add("opensAt", content.OpensAt)
            .Add("closesAt", content.ClosesAt)
            .Add("maxSubmissions", content.MaxSubmissions)
            .Add("closedMessage", content.ClosedMessage)
            .Add("humanCheck", content.HumanCheck)
            .Add("retention", content.Retention, (json, days) => new ObjectWriter(json)
                .Add("draftDays", days.DraftDays)
                .Add("submissionDays", days.SubmissionDays)
                .End(days.Extra))
            .Add("theme", content.Theme, (json, theme) => new ObjectWriter(json)
                .Add("accent", theme.Accent)
                .Add("logo", theme.Logo)
                .End(theme.Extra))
            .Add("readAhead", content.ReadAhead)
            .List("groups", content.Groups, WriteGroup)
            .Add("variables", content.Variables, VariableJson.WriteAll)
            .List("redirects", content.Redirects, WriteRedirect)
            .Add("validators", content.Validators)
            .Add("table", content.Table)
            .Add("tableFields", content.TableFields)
            .List("notifications", content.Notifications, (json, one) =>
                new ObjectWriter(json)
                    .Add("template", one.Template)
                    .Add("when", one.When, WriteCondition)
                    .End(one.Extra))
            .Add("messages", content.Messages)
            .Map("translations", content.Translations, (json, texts) =>
                new ObjectWriter(json).Add("labels", texts.Labels).Add("messages", texts.Messages).End(texts.Extra))
            .Add(DefinitionTranslator.OriginalName, content.SurveyJs)
            .End(content.Extra);

    private static void WriteGroup(Utf8JsonWriter writer, FlowGroup group) =>
        new ObjectWriter(writer)
            .Add("id", group.Id)
            .Add("label", group.Label)
            .Add("enabledWhen", group.EnabledWhen, WriteCondition)
            .Add("repeat", group.Repeat, (json, repeat) => new ObjectWriter(json)
                .Add("schemaKey", repeat.SchemaKey)
                .Add("min", repeat.Min)
                .Add("max", repeat.Max)
                .End(repeat.Extra))
            .List("steps", group.Steps, WriteStep)
            .End(group.Extra);

    private static void WriteStep(Utf8JsonWriter writer, FlowStep step) =>
        new ObjectWriter(writer)
            .Add("id", step.Id)
            .Add("label", step.Label)
            .Add("enabledWhen", step.EnabledWhen, WriteCondition)
            .Add("savePoint", step.SavePoint)
            .Add("terminal", step.Terminal)
            .List("questions", step.Questions, QuestionJson.Write)
            .Add("validators", step.Validators)
            .List("redirects", step.Redirects, WriteRedirect)
            .End(step.Extra);

    private static void WriteRedirect(Utf8JsonWriter writer, FlowRedirect redirect) =>
        new ObjectWriter(writer)
            .Add("url", redirect.Url, VariableJson.WriteUrl)
            .Add("enabledWhen", redirect.EnabledWhen, WriteCondition)
            .Add("newTab", redirect.NewTab)
            .End(redirect.Extra);

    public static void WriteCondition(Utf8JsonWriter writer, Condition condition) => condition.WriteTo(writer);
}
