using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using FormKit.Validation;

namespace FormKit.Cli.Validating;

/// <summary>Writes <c>{valid, answers, issues, redirect?}</c> on one line.</summary>
internal static class VerdictJson
{
    public static string Write(Verdict verdict)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var writer = new Utf8JsonWriter(
                buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            writer.WriteStartObject();
            writer.WriteBoolean("valid", verdict.IsValid);
            writer.WritePropertyName("answers");
            writer.WriteRawValue(verdict.Answers.Utf8Json.Span, skipInputValidation: true);
            writer.WriteStartArray("issues");
            foreach (Issue issue in verdict.Issues)
            {
                writer.WriteStartObject();
                writer.WriteString("field", issue.Field);
                writer.WriteString("code", issue.Code);
                writer.WriteString("severity", issue.Severity == IssueSeverity.Error ? "error" : "warning");
                writer.WriteString("message", issue.Message);
                writer.WriteEndObject();
            }

            writer.WriteEndArray();
            if (verdict.Redirect is { } redirect)
            {
                writer.WriteStartObject("redirect");
                writer.WriteString("url", redirect.Url);
                writer.WriteBoolean("newTab", redirect.NewTab);
                writer.WriteEndObject();
            }

            writer.WriteEndObject();
        }

        // Some programs end a line at these too.
        return Encoding.UTF8.GetString(buffer.WrittenSpan)
            .Replace("\u0085", "\\u0085", StringComparison.Ordinal)
            .Replace("\u2028", "\\u2028", StringComparison.Ordinal)
            .Replace("\u2029", "\\u2029", StringComparison.Ordinal);
    }
}
