using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using FormKit.Json;

namespace FormKit.Validation;

/// <summary>Lets an <see cref="Answer"/> be serialized as the JSON value that it is; a missing one as null.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AnswerConverter : JsonConverter<Answer>
{
    /// <inheritdoc/>
    public override Answer Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(JsonSlice.From(JsonElement.ParseValue(ref reader)), null);

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Answer value, JsonSerializerOptions options) =>
        (value.HasValue ? value.Json : JsonSlice.Null).ToElement().WriteTo(writer);
}
