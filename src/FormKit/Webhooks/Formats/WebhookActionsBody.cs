using System.Globalization;
using System.Text.Json;
using FormKit.Events;

namespace FormKit.Webhooks.Formats;

/// <summary>The Webhook Actions envelope, around the four arguments of IvyForms' hook.</summary>
internal sealed class WebhookActionsBody : BodyFormat
{
    public const string SubmissionHook = "ivyforms/form/after_submission";

    // Both stay exact in JavaScript, where these ids are numbers.
    private const int FormDigits = 9;
    private const int EntryDigits = 15;

    public override bool CarriesEvents => true;

    public override byte[] Write(EventMessage message, SubmissionMoment moment, WebhookEndpoint endpoint) =>
        Write(message, moment.IsFinalized ? SubmissionHook : message.Type, writer =>
        {
            long formId = long.Parse(
                endpoint.FormId ?? NumberedField.DigitsFor(moment.Flow, FormDigits),
                CultureInfo.InvariantCulture);
            List<NumberedField> fields = Renumber(NumberedField.List(message.Data, moment, endpoint));

            writer.WriteNumberValue(formId);
            WriteValues(writer, fields, formId);
            WriteDefinitions(writer, fields);
            writer.WriteRawValue(NumberedField.DigitsFor(moment.SubmissionId, EntryDigits));
        });

    public override byte[] Write(EventMessage message) =>
        Write(message, message.Type, writer => writer.WriteRawValue(message.Data.Span, skipInputValidation: true));

    public override void AddHeaders(ReadOnlyMemory<byte> body, IDictionary<string, string> headers)
    {
        // A delivery that was queued before the endpoint took this format has another body.
        if (body.Span.StartsWith("{\"event\":{\"id\":"u8))
        {
            using var document = JsonDocument.Parse(body, BodyWriter.Reading);
            JsonElement identity = document.RootElement.GetProperty("event"u8);
            headers["X-Event-Id"] = identity.GetProperty("id"u8).ToString();
            headers["X-Event-Timestamp"] = identity.GetProperty("timestamp"u8).ToString();
        }
    }

    private static byte[] Write(EventMessage message, string hook, Action<Utf8JsonWriter> writeArguments) =>
        BodyWriter.Write(writer =>
        {
            writer.WriteStartObject();
            writer.WriteStartObject("event"u8);
            writer.WriteString("id"u8, EventMessage.AsUuid(message.Id));
            writer.WriteString(
                "timestamp"u8,
                message.OccurredAt.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z");
            writer.WriteString("version"u8, "1.0"u8);
            writer.WriteEndObject();
            writer.WriteString("hook"u8, hook);
            writer.WriteStartArray("args"u8);
            writeArguments(writer);
            writer.WriteEndArray();
            writer.WriteNumber("timestamp"u8, message.OccurredAt.ToUnixTimeSeconds());
            writer.WriteStartObject("site"u8);
            writer.WriteString("url"u8, ""u8);
            writer.WriteEndObject();
            writer.WriteEndObject();
        });

    /// <summary>
    /// A field that is named by a number takes it as its id, and one that had that id moves past the rest.
    /// </summary>
    private static List<NumberedField> Renumber(List<NumberedField> fields)
    {
        HashSet<int> chosen = [.. fields.Select(ChosenId).OfType<int>()];
        int last = chosen.Concat(fields.Select(field => field.Number)).DefaultIfEmpty().Max();
        return fields.ConvertAll(field =>
            field with { Number = ChosenId(field) ?? (chosen.Contains(field.Number) ? ++last : field.Number) });
    }

    private static int? ChosenId(NumberedField field) =>
        field.Name is [not '0', ..] and { Length: <= FormDigits } && field.Name.All(char.IsAsciiDigit)
            ? int.Parse(field.Name, CultureInfo.InvariantCulture)
            : null;

    private static void WriteValues(Utf8JsonWriter writer, List<NumberedField> fields, long formId)
    {
        writer.WriteStartObject();
        foreach (NumberedField field in fields)
        {
            writer.WritePropertyName(field.Number.ToString(CultureInfo.InvariantCulture));
            field.Value.WriteTo(writer);
        }

        writer.WriteNumber("formId"u8, formId);
        writer.WriteNumber("postId"u8, 0);
        writer.WriteString("referer"u8, ""u8);
        writer.WriteEndObject();
    }

    private static void WriteDefinitions(Utf8JsonWriter writer, List<NumberedField> fields)
    {
        writer.WriteStartArray();
        foreach (NumberedField field in fields)
        {
            writer.WriteStartObject();
            writer.WriteString("__type"u8, @"IvyForms\Entity\Field\Field"u8);
            writer.WriteNumber("id"u8, field.Number);
            writer.WriteString("label"u8, field.Question.Label);
            writer.WriteString("type"u8, field.Question.Type);
            writer.WriteBoolean("required"u8, field.Question.Required);
            writer.WritePropertyName("value"u8);
            field.Value.WriteTo(writer);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
