using System.Text.Json;
using FormKit.Text;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Receiving.Reading;

/// <summary>Reads another system's JSON, in which anything may be missing or of another type.</summary>
internal static class LooseJson
{
    /// <exception cref="FormatException">The bytes are not a JSON object that can be read to the end.</exception>
    public static JsonElement ParseObject(ReadOnlyMemory<byte> bytes, string what)
    {
        if (!UnicodeText.TryToUtf8(bytes, out ReadOnlyMemory<byte> utf8, out TextFault? fault))
        {
            throw new FormatException($"{what} is not readable text. {fault}");
        }

        try
        {
            var root = JsonElement.Parse(utf8.Span);

            // Writing it once finds a lone surrogate now, rather than in the host's handler.
            BodyWriter.Write(root.WriteTo);
            return root.ValueKind == JsonValueKind.Object
                ? root
                : throw new FormatException($"{what} must be a JSON object.");
        }
        catch (JsonException exception)
        {
            throw new FormatException(
                $"{what} is malformed JSON, or nested past 64 levels, on line {exception.LineNumber + 1}.");
        }
        catch (InvalidOperationException)
        {
            throw new FormatException($"{what} holds half of a surrogate pair, which is no character.");
        }
    }

    public static JsonElement Build(Action<Utf8JsonWriter> write) =>
        JsonElement.Parse(BodyWriter.Write(write), BodyWriter.Reading);

    public static JsonElement ListOf(IEnumerable<string> items) => Build(writer =>
    {
        writer.WriteStartArray();
        foreach (string item in items)
        {
            writer.WriteStringValue(item);
        }

        writer.WriteEndArray();
    });

    /// <summary>The property, or an undefined element.</summary>
    public static JsonElement Get(this JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out JsonElement value) ? value : default;

    /// <summary>A string that is not empty, or a number's digits; otherwise null.</summary>
    public static string? Text(this JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number && value.ToString() is { Length: > 0 } text
            ? text
            : null;

    public static IEnumerable<JsonProperty> Properties(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject() : [];

    public static IEnumerable<JsonElement> Items(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [];
}
