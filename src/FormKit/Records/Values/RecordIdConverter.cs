using System.Text.Json;
using System.Text.Json.Serialization;

namespace FormKit.Records;

/// <summary>Writes a <see cref="RecordId"/> as a JSON string, and reads it from a string or a number.</summary>
public sealed class RecordIdConverter : JsonConverter<RecordId>
{
    /// <inheritdoc/>
    public override RecordId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            return new RecordId(reader.GetInt64());
        }

        return RecordId.TryParse(reader.GetString(), out RecordId id)
            ? id
            : throw new JsonException("A record id is made of digits.");
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, RecordId value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WriteStringValue(value.ToString());
    }
}
