using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Events;
using FormKit.Json;
using FormKit.Validation.Shapes;

namespace FormKit.Webhooks.Formats;

/// <summary>
/// Jotform's multipart post, whose <c>rawRequest</c> field holds the answers as JSON made of strings.
/// </summary>
internal sealed class JotformBody : BodyFormat
{
    private const int FormDigits = 15;
    private const int SubmissionDigits = 19;

    public override string ContentTypeOf(string messageId) => $"multipart/form-data; boundary={BoundaryOf(messageId)}";

    public override byte[] Write(EventMessage message, SubmissionMoment moment, WebhookEndpoint endpoint)
    {
        string formId = endpoint.FormId ?? NumberedField.DigitsFor(moment.Flow, FormDigits);
        List<NumberedField> fields = NumberedField.List(message.Data, moment, endpoint);
        (string Name, string Value)[] parts =
        [
            ("formID", formId),
            ("submissionID", NumberedField.DigitsFor(moment.SubmissionId, SubmissionDigits)),
            ("webhookURL", endpoint.Url.GetLeftPart(UriPartial.Authority)),
            ("ip", endpoint.SendIp ? moment.FindIpAddress?.Invoke() ?? "" : ""),
            ("formTitle", moment.Title ?? moment.Flow),
            ("pretty", Summarize(fields, moment)),
            ("username", ""),
            ("rawRequest", Encoding.UTF8.GetString(WriteRawRequest(fields, formId, message.Id))),
            ("type", "WEB"),
        ];

        string boundary = BoundaryOf(message.Id);
        return Encoding.UTF8.GetBytes(string.Concat(parts.Select(part =>
            $"--{boundary}\r\nContent-Disposition: form-data; name=\"{part.Name}\"\r\n\r\n{part.Value}\r\n"))
            + $"--{boundary}--\r\n");
    }

    /// <summary>The id is random and made after the answers, so no answer can hold the boundary.</summary>
    private static string BoundaryOf(string messageId) => "------------" + messageId;

    // Labels are filled only from the answers that are sent, so that none shows what the mapping has left out.
    private static string Summarize(List<NumberedField> fields, SubmissionMoment moment)
    {
        Func<string, string> plain = moment.PlainLabels(JsonSlice.Of(BodyWriter.Write(writer =>
        {
            writer.WriteStartObject();
            foreach (NumberedField field in fields)
            {
                writer.WritePropertyName(field.Question.Key);
                field.Value.WriteTo(writer);
            }

            writer.WriteEndObject();
        })));
        string LabelOf(QuestionSummary question) =>
            question.Label == question.Key ? question.Key : plain(question.Label);

        return string.Join(
            ", ", fields.Select(field => $"{LabelOf(field.Question)}:{Pretty(field.Value, field.Question)}"));
    }

    private static byte[] WriteRawRequest(List<NumberedField> fields, string formId, string messageId) =>
        BodyWriter.Write(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("slug"u8, $"submit/{formId}");
            ILookup<string?, NumberedField> byWhole = fields.ToLookup(field => WholeOf(field, fields));
            foreach (NumberedField field in byWhole[null])
            {
                Match chosen = JotformNames.AnswerKey.Match(field.Name);
                if (field.Question.Type == "file" && field.Name is not ("slug" or "event_id" or "path"))
                {
                    writer.WritePropertyName(chosen.Success ? chosen.Groups["name"].Value : field.Name);
                    WriteLinks(writer, field.Value);
                }
                else
                {
                    writer.WritePropertyName(chosen.Success ? field.Name : $"q{field.Number}_{field.Name}");
                    WriteAnswer(writer, field.Question, field.Value);
                }
            }

            foreach (IGrouping<string?, NumberedField> parts in byWhole.Where(parts => parts.Key is not null))
            {
                WriteWhole(writer, parts.Key!, parts);
            }

            writer.WriteString("event_id"u8, messageId);
            writer.WriteString("path"u8, $"/submit/{formId}");
            writer.WriteEndObject();
        });

    /// <summary>
    /// The key of the answer that a field was renamed to be a part of, as in <c>q3_yourName.first</c>.
    /// </summary>
    private static string? WholeOf(NumberedField field, List<NumberedField> fields) =>
        field.Name != field.Question.Key
        && field.Name.Split('.', 2) is [var whole, [_, ..]]
        && JotformNames.AnswerKey.IsMatch(whole)
        && !fields.Exists(other => other.Name == whole)
            ? whole
            : null;

    private static void WriteWhole(Utf8JsonWriter writer, string key, IEnumerable<NumberedField> parts)
    {
        writer.WriteStartObject(key);
        foreach (NumberedField part in parts.OrderBy(one => one.Number))
        {
            writer.WritePropertyName(part.Name[(key.Length + 1)..]);
            WriteAnswer(writer, part.Question, part.Value);
        }

        writer.WriteEndObject();
    }

    private static void WriteAnswer(Utf8JsonWriter writer, QuestionSummary? question, JsonElement value)
    {
        switch (question?.Type, value.ValueKind)
        {
            case ("date", JsonValueKind.String) when value.GetString()!.Split('-') is [var year, var month, var day]:
                WriteParts(writer, [("month", month), ("day", day), ("year", year)]);
                break;
            case ("address", JsonValueKind.Object):
                WriteParts(writer, JotformNames.AddressParts.Select(part => (
                    part.Theirs,
                    TextOf(value, part.Ours) ?? (part.Ours == "address_1" ? TextOf(value, "raw") : null) ?? "")));
                break;
            case ("selectboxes", JsonValueKind.Object):
                writer.WriteStartArray();
                foreach (
                    JsonProperty box in value.EnumerateObject().Where(box => box.Value.ValueKind == JsonValueKind.True))
                {
                    writer.WriteStringValue(box.Name);
                }

                writer.WriteEndArray();
                break;
            case (_, JsonValueKind.Object):
                writer.WriteStartObject();
                foreach (JsonProperty part in value.EnumerateObject())
                {
                    writer.WritePropertyName(part.Name);
                    WriteInside(writer, question?.Children.FirstOrDefault(child => child.Key == part.Name), part.Value);
                }

                writer.WriteEndObject();
                break;
            case (_, JsonValueKind.Array):
                WriteList(writer, question?.Type == "list" ? question : null, value.EnumerateArray());
                break;
            default:
                writer.WriteStringValue(Pretty(value));
                break;
        }
    }

    private static void WriteInside(Utf8JsonWriter writer, QuestionSummary? question, JsonElement value)
    {
        if (question?.Type == "file")
        {
            WriteLinks(writer, value);
        }
        else
        {
            WriteAnswer(writer, question, value);
        }
    }

    private static void WriteLinks(Utf8JsonWriter writer, JsonElement files) => WriteList(
        writer, null,
        (files.ValueKind == JsonValueKind.Array ? files.EnumerateArray().ToArray() : [files]).Select(LinkOf));

    private static JsonElement LinkOf(JsonElement file) => file.ValueKind switch
    {
        JsonValueKind.Object when file.TryGetProperty(FileAnswer.ContentKey, out JsonElement content) =>
            LinkOf(content),
        JsonValueKind.Object when file.TryGetProperty("url"u8, out JsonElement url) => url,
        _ => file,
    };

    private static void WriteList(Utf8JsonWriter writer, QuestionSummary? list, IEnumerable<JsonElement> items)
    {
        writer.WriteStartArray();
        foreach (JsonElement item in items)
        {
            WriteAnswer(writer, list, item);
        }

        writer.WriteEndArray();
    }

    private static void WriteParts(Utf8JsonWriter writer, IEnumerable<(string Name, string Text)> parts)
    {
        writer.WriteStartObject();
        foreach ((string name, string text) in parts)
        {
            writer.WriteString(name, text);
        }

        writer.WriteEndObject();
    }

    private static string? TextOf(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out JsonElement part) ? Pretty(part) : null;

    private static string Pretty(JsonElement value, QuestionSummary? question = null) => value.ValueKind switch
    {
        JsonValueKind.True => "Yes",
        JsonValueKind.False => "No",
        JsonValueKind.Array => string.Join(' ', value.EnumerateArray().Select(item => Pretty(item, question))),

        // A wrapped file may hold all of its bytes.
        JsonValueKind.Object when question?.Type == "file" && value.TryGetProperty(FileAnswer.ContentKey, out _) =>
            TextOf(value, "name") ?? "",
        JsonValueKind.Object => string.Join(' ', value.EnumerateObject().Select(part =>
            Pretty(part.Value, question?.Children.FirstOrDefault(child => child.Key == part.Name)))),
        _ => value.ToString(),
    };
}
