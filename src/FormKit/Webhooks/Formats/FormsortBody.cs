using System.Text.Json;
using FormKit.Events;

namespace FormKit.Webhooks.Formats;

/// <summary>Formsort's body, in its three shapes.</summary>
internal sealed class FormsortBody : BodyFormat
{
    public const string ResponderKey = "responder_uuid";

    /// <summary>The keys that every shape has, beside the answers and the responder.</summary>
    public static IReadOnlyList<string> EnvelopeKeys { get; } =
        ["flow_label", "variant_label", "variant_uuid", "finalized", "created_at"];

    public override byte[] Write(EventMessage message, SubmissionMoment moment, WebhookEndpoint endpoint) =>
        BodyWriter.Write(writer =>
        {
            string? responderKey =
                endpoint.ResponderAlias ?? (endpoint.Shape == AnswerShape.Flat ? null : ResponderKey);
            writer.WriteStartObject();
            switch (endpoint.Shape)
            {
                case AnswerShape.Flat:
                    WriteFlat(writer, JsonElement.Parse(message.Data.Span, BodyWriter.Reading), responderKey);
                    break;
                case AnswerShape.Array:
                    WriteArray(writer, JsonElement.Parse(message.Data.Span, BodyWriter.Reading));
                    break;
                default:
                    writer.WriteJson("answers"u8, message.Data);
                    break;
            }

            if (responderKey is not null)
            {
                writer.WriteString(responderKey, moment.ResponderId);
            }

            writer.WriteString("flow_label"u8, moment.Flow);
            writer.WriteString("variant_label"u8, moment.Variant);
            writer.WriteString("variant_uuid"u8, moment.RevisionId);
            writer.WriteBoolean("finalized"u8, moment.IsFinalized);
            writer.WriteTime("created_at"u8, moment.OccurredAt);
            writer.WriteEndObject();
        });

    /// <summary>
    /// An answer that has the name of an envelope key gets a prefix, so that it neither forges it nor is lost.
    /// </summary>
    private static void WriteFlat(Utf8JsonWriter writer, JsonElement answers, string? responderKey)
    {
        foreach (JsonProperty answer in answers.EnumerateObject())
        {
            string name = answer.Name;
            while (name == responderKey || EnvelopeKeys.Contains(name)
                || (name.Length > answer.Name.Length && answers.TryGetProperty(name, out _)))
            {
                name = "answer_" + name;
            }

            writer.WritePropertyName(name);
            answer.Value.WriteTo(writer);
        }
    }

    private static void WriteArray(Utf8JsonWriter writer, JsonElement answers)
    {
        writer.WriteStartArray("answers"u8);
        foreach (JsonProperty answer in answers.EnumerateObject())
        {
            writer.WriteStartObject();
            writer.WriteString("key"u8, answer.Name);
            writer.WritePropertyName("value"u8);
            answer.Value.WriteTo(writer);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
