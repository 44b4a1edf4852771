using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using FormKit.Json;

namespace FormKit.Validation;

/// <summary>
/// Answers as they arrive, not yet checked: a JSON object as text, as bytes, or from a host's own object. Bytes are not
/// copied, so leave them unchanged while a <see cref="Verdict"/> on them is in use.
/// </summary>
public readonly struct AnswerJson
{
    private AnswerJson(string? text, ReadOnlyMemory<byte> bytes)
    {
        Text = text;
        Bytes = bytes;
    }

    internal string? Text { get; }

    internal ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>Takes JSON text.</summary>
    /// <param name="json">A JSON object.</param>
    public static implicit operator AnswerJson(string json) => new(json, default);

    /// <summary>Takes JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
    /// <param name="json">A JSON object.</param>
    public static implicit operator AnswerJson(byte[] json) => new(null, json);

    /// <summary>Takes JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
    /// <param name="json">A JSON object.</param>
    public static implicit operator AnswerJson(ReadOnlyMemory<byte> json) => new(null, json);

    /// <summary>Takes parsed JSON.</summary>
    /// <param name="json">A JSON object.</param>
    public static implicit operator AnswerJson(JsonElement json) =>
        json.ValueKind == JsonValueKind.Undefined ? default : new(json.GetRawText(), default);

    /// <summary>Takes JSON built in code.</summary>
    /// <param name="json">A JSON object.</param>
    public static implicit operator AnswerJson(JsonObject json) => JsonOutput.ToBytes(writer => json.WriteTo(writer));

    /// <summary>Takes answers that were kept before.</summary>
    /// <param name="answers">The answers.</param>
    public static implicit operator AnswerJson(AnswerSet answers) => answers.Utf8Json;

    /// <summary>Takes an object's properties as answers, with camel-case keys and enums by name.</summary>
    /// <typeparam name="T">The object's type; an anonymous one will do.</typeparam>
    /// <param name="answers">The object.</param>
    [RequiresUnreferencedCode(AnswerSet.NeedsReflection)]
    [RequiresDynamicCode(AnswerSet.NeedsReflection)]
    public static AnswerJson From<T>(T answers) =>
        JsonSerializer.SerializeToUtf8Bytes(answers, ReflectedJson.For(TimeZoneInfo.Utc));

    /// <summary>Takes an object's properties as answers, with no reflection.</summary>
    /// <typeparam name="T">The object's type.</typeparam>
    /// <param name="answers">The object.</param>
    /// <param name="typeInfo">The type's source-generated metadata.</param>
    public static AnswerJson From<T>(T answers, JsonTypeInfo<T> typeInfo) =>
        JsonSerializer.SerializeToUtf8Bytes(answers, typeInfo);
}
