using System.Text.Json;
using FormKit.Jobs;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Endpoints;

/// <summary>Writes what <see cref="EndpointReader"/> reads.</summary>
internal static class EndpointWriter
{
    public static void Write(Utf8JsonWriter writer, WebhookEndpoint endpoint)
    {
        writer.WriteStartObject();
        writer.WriteString("url", endpoint.Url.OriginalString);
        WriteList(writer, "flows", endpoint.Flows);
        WriteList(writer, "events", endpoint.Events);
        writer.WriteString("frequency", Vocabulary.Frequencies[(int)endpoint.Frequency]);
        writer.WriteString("format", Vocabulary.Formats[(int)endpoint.Format]);
        WriteText(writer, "secret", endpoint.Secret);
        WriteText(writer, "previousSecret", endpoint.PreviousSecret);
        if (endpoint.PreviousSecretExpiresAt is { } expiry)
        {
            writer.WriteString("previousSecretExpiresAt", expiry);
        }

        if (endpoint.When is { } condition)
        {
            writer.WritePropertyName("when");
            condition.WriteTo(writer);
        }

        WriteMap(writer, "headers", endpoint.Headers);
        WriteMapping(writer, endpoint.Mapping);
        WriteText(writer, "shape", endpoint.Shape == default ? null : Vocabulary.Shapes[(int)endpoint.Shape]);
        WriteText(writer, "responderAlias", endpoint.ResponderAlias);
        WriteText(writer, "formId", endpoint.FormId);
        if (endpoint.SendIp)
        {
            writer.WriteBoolean("sendIp", true);
        }

        WriteRetry(writer, endpoint.Retry);
        if (endpoint.Timeout is { } timeout)
        {
            writer.WriteNumber("timeoutSeconds", timeout.TotalSeconds);
        }

        writer.WriteNumber("maxConcurrency", endpoint.MaxConcurrency);
        writer.WriteEndObject();
    }

    private static void WriteMapping(Utf8JsonWriter writer, FieldMapping? mapping)
    {
        if (mapping is not null)
        {
            writer.WriteStartObject("mapping");
            WriteList(writer, "pick", mapping.Pick);
            WriteList(writer, "drop", mapping.Drop);
            WriteMap(writer, "rename", mapping.Rename);
            writer.WriteEndObject();
        }
    }

    private static void WriteRetry(Utf8JsonWriter writer, RetrySchedule? retry)
    {
        string? named = FormatProfile.All.FirstOrDefault(profile => profile.Retry == retry)?.Name;
        if (retry is null || named is not null)
        {
            WriteText(writer, "retry", named);
            return;
        }

        writer.WriteStartArray("retry");
        foreach (TimeSpan wait in retry.Waits)
        {
            writer.WriteNumberValue(wait.TotalSeconds);
        }

        writer.WriteEndArray();
        if (retry.Jitter > 0)
        {
            writer.WriteNumber("retryJitter", retry.Jitter);
        }
    }

    private static void WriteText(Utf8JsonWriter writer, string name, string? text)
    {
        if (text is not null)
        {
            writer.WriteString(name, text);
        }
    }

    private static void WriteList(Utf8JsonWriter writer, string name, IReadOnlyList<string>? items)
    {
        if (items is null)
        {
            return;
        }

        writer.WriteStartArray(name);
        foreach (string item in items)
        {
            writer.WriteStringValue(item);
        }

        writer.WriteEndArray();
    }

    private static void WriteMap(Utf8JsonWriter writer, string name, IReadOnlyDictionary<string, string>? map)
    {
        if (map is null)
        {
            return;
        }

        writer.WriteStartObject(name);
        foreach ((string key, string value) in map)
        {
            writer.WriteString(key, value);
        }

        writer.WriteEndObject();
    }
}
