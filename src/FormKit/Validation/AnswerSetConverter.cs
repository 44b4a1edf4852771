using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using FormKit.Json;

namespace FormKit.Validation;

/// <summary>Lets an <see cref="AnswerSet"/> be serialized as the JSON object that it is.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AnswerSetConverter : JsonConverter<AnswerSet>
{
    /// <inheritdoc/>
    public override AnswerSet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.StartObject
            ? new AnswerSet(JsonOutput.ToBytes(JsonElement.ParseValue(ref reader).WriteTo), TimeZoneInfo.Utc)
            : throw new JsonException("Answers must be a JSON object.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, AnswerSet value, JsonSerializerOptions options) =>
        value.Json.ToElement().WriteTo(writer);
}
