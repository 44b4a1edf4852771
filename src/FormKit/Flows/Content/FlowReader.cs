using System.Text.Json;
using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Json;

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
            Retention = settings.Retention("retention"),
            Extra = reader.Rest(),
        };
    }

    private static JsonElement Unwrap(JsonElement root) =>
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
        Questions = reader.Objects("questions", question => ReadQuestion(question, false), required: true) ?? [],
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

    private static Question ReadQuestion(ObjectReader reader, bool isRow)
    {
        string? written = reader.String("type", required: !isRow);
        QuestionType? type = isRow && written is null ? QuestionType.Select : QuestionTypes.Find(written);
        if (written is not null && type is null)
        {
            reader.Error("type", QuestionTypes.Refusal(written));
        }

        return new Question
        {
            Id = reader.String("id"),
            Type = written,
            Label = reader.String("label", required: type != QuestionType.Divider),
            Help = reader.String("help"),
            SchemaKey = reader.Key("schemaKey", required: type?.HasAnswer() == true),
            EnabledWhen = Condition.Read(reader, "enabledWhen"),
            Optional = reader.Boolean("optional"),
            RequiredWhen = Condition.Read(reader, "requiredWhen"),
            Default = reader.Any("default"),
            Virtual = reader.Boolean("virtual"),
            Choices = reader.Objects("choices", ReadChoice),
            SubQuestions = ReadRows(reader),
            Options = reader.Object("options", ReadOptions),
            Validation = reader.OfKind("validation", JsonValueKind.Object, "an object of rules"),
            Validators = reader.Strings("validators"),
            Extra = reader.Rest(),
        };
    }

    private static IReadOnlyList<Question>? ReadRows(ObjectReader owner) =>
        owner.Objects("subQuestions", row => ReadQuestion(row, isRow: true));

    private static QuestionOptions ReadOptions(ObjectReader reader) => new()
    {
        MultiSelect = reader.Boolean("multiSelect"),
        Randomize = reader.Boolean("randomize"),
        Dynamic = reader.Any("dynamic"),
        ConfirmationText = reader.String("confirmationText"),
        Placeholder = reader.String("placeholder"),
        PostalCode = reader.LaterBoolean("postalCode"),
        SubQuestions = ReadRows(reader),
        Extra = reader.Rest(),
    };

    private static QuestionChoice ReadChoice(ObjectReader reader)
    {
        JsonElement? value = reader.Any("value", required: true);
        if (value is { ValueKind: JsonValueKind.Object or JsonValueKind.Array } wrong)
        {
            reader.Error(
                "value", $"Expected a string, a number or a boolean, but found {ObjectReader.Describe(wrong)}.");
        }

        return new QuestionChoice
        {
            Label = reader.String("label"),
            Value = value ?? default,
            EnabledWhen = Condition.Read(reader, "enabledWhen"),
            Extra = reader.Rest(),
        };
    }

    private static FlowTranslation ReadTranslation(ObjectReader reader) =>
        new() { Labels = reader.Texts("labels"), Messages = reader.Texts("messages"), Extra = reader.Rest() };

    private static string? Key(this ObjectReader reader, string name, bool required)
    {
        string? key = reader.String(name, required);
        if (required && key is not null && string.IsNullOrWhiteSpace(key))
        {
            reader.Error(name, "A key cannot be blank. Name the answer.");
        }

        return key;
    }
}
