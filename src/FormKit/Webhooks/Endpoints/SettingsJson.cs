using System.Globalization;
using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;
using Microsoft.Extensions.Configuration;

namespace FormKit.Webhooks.Endpoints;

/// <summary>
/// Turns a configuration section back into the JSON of an endpoint or a receiver, so that one reader serves both.
/// Configuration knows only text, and ignores letter case, so the types and spellings are restored by name.
/// </summary>
internal static class SettingsJson
{
    private static readonly string[] Numbers =
        ["timeoutSeconds", "maxConcurrency", "retry", "retryJitter", "reconcileEveryMinutes", "reconcileDays"];

    private static readonly string[] Lists =
        ["flows", "events", "retry", "pick", "drop", "formIds", "allowedAddresses", "multiSelect"];

    private static readonly string[] Maps = ["headers", "rename"];

    private static readonly string[] Names =
    [
        .. Numbers,
        .. Lists,
        .. Maps,
        "url",
        "frequency",
        "format",
        "secret",
        "previousSecret",
        "previousSecretExpiresAt",
        "when",
        "mapping",
        "shape",
        "responderAlias",
        "formId",
        "description",
        "api",
        "key",
        "crossCheck",
    ];

    public static JsonElement From(IConfigurationSection section, ProblemList problems) =>
        JsonElement.Parse(JsonOutput.ToBytes(writer => WriteObject(writer, section, problems)));

    private static void WriteObject(Utf8JsonWriter writer, IConfigurationSection section, ProblemList problems)
    {
        writer.WriteStartObject();
        foreach (IConfigurationSection child in section.GetChildren())
        {
            string name =
                Array.Find(Names, known => known.Equals(child.Key, StringComparison.OrdinalIgnoreCase)) ?? child.Key;
            writer.WritePropertyName(name);
            WriteValue(writer, name, child, problems);
        }

        writer.WriteEndObject();
    }

    private static void WriteValue(
        Utf8JsonWriter writer,
        string name,
        IConfigurationSection section,
        ProblemList problems)
    {
        if (name == "when")
        {
            WriteCondition(writer, section, problems);
        }
        else if (Lists.Contains(name) && string.IsNullOrEmpty(section.Value))
        {
            writer.WriteStartArray();
            foreach (IConfigurationSection item in section.GetChildren())
            {
                WriteScalar(writer, name, item.Value);
            }

            writer.WriteEndArray();
        }
        else if (Maps.Contains(name))
        {
            writer.WriteStartObject();
            foreach (IConfigurationSection entry in section.GetChildren())
            {
                writer.WriteString(entry.Key, entry.Value);
            }

            writer.WriteEndObject();
        }
        else if (section.GetChildren().Any())
        {
            WriteObject(writer, section, problems);
        }
        else
        {
            WriteScalar(writer, name, section.Value);
        }
    }

    private static void WriteCondition(Utf8JsonWriter writer, IConfigurationSection section, ProblemList problems)
    {
        if (section.Value is { } text && DefinitionJson.Parse(text, new ProblemList()) is { } query)
        {
            query.WriteTo(writer);
            return;
        }

        problems.Error(
            "when",
            "Configuration cannot tell 18 from \"18\", so write the condition as one string of JSON.");
        writer.WriteNullValue();
    }

    private static void WriteScalar(Utf8JsonWriter writer, string name, string? text)
    {
        if (Numbers.Contains(name)
            && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            writer.WriteNumberValue(number);
        }
        else if (name == "crossCheck" && bool.TryParse(text, out bool flag))
        {
            writer.WriteBooleanValue(flag);
        }
        else
        {
            writer.WriteStringValue(text);
        }
    }
}
