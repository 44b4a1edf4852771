using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using FormKit.Json;

namespace FormKit.Validation;

/// <summary>Answers by key, in the order of the flow. Immutable and thread-safe.</summary>
[JsonConverter(typeof(AnswerSetConverter))]
public sealed class AnswerSet
{
    internal const string NeedsReflection = "Pass a JsonTypeInfo<T> from a JsonSerializerContext instead.";

    internal static readonly AnswerSet Empty = new("{}"u8.ToArray(), TimeZoneInfo.Utc);

    private readonly byte[] _json;
    private readonly TimeZoneInfo _zone;
    private OrderedDictionary<string, JsonSlice>? _members;

    internal AnswerSet(byte[] json, TimeZoneInfo zone)
    {
        _json = json;
        _zone = zone;
    }

    /// <summary>The keys that have an answer.</summary>
    public IReadOnlyList<string> Keys => Members.Keys;

    /// <summary>The answers as a compact JSON object, with the digits and escapes that they came with.</summary>
    public ReadOnlyMemory<byte> Utf8Json => _json;

    internal JsonSlice Json => JsonSlice.Of(_json);

    private OrderedDictionary<string, JsonSlice> Members =>
        _members ??= new(Json.Members.Named().Select(member => KeyValuePair.Create(member.Name, member.Value)));

    /// <summary>The answer to a question or variable; one with no value where there is none.</summary>
    /// <param name="key">The question's <c>schemaKey</c>, or the variable's name.</param>
    public Answer this[string key] => new(Members.GetValueOrDefault(key), _zone);

    /// <summary>
    /// Reads the answers as an object. A key fills the property of its name in any letter case, and failing that the one
    /// that differs only in punctuation, as <c>CompanyName</c> does from <c>company_name</c>.
    /// </summary>
    /// <typeparam name="T">The type to read.</typeparam>
    /// <exception cref="JsonException">An answer does not fit its property.</exception>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public T As<T>() => As((JsonTypeInfo<T>)ReflectedJson.For(_zone).GetTypeInfo(typeof(T)));

    /// <summary>
    /// Reads the answers as an object, with no reflection. Keys find their properties in the same way.
    /// </summary>
    /// <typeparam name="T">The type to read.</typeparam>
    /// <param name="typeInfo">The type's source-generated metadata.</param>
    /// <exception cref="JsonException">An answer does not fit its property.</exception>
    public T As<T>(JsonTypeInfo<T> typeInfo) =>
        JsonSerializer.Deserialize(PropertyNames.Match(Json, typeInfo), typeInfo)!;

    /// <summary>A copy of the answers as a JSON object.</summary>
    public JsonElement ToJsonElement() => Json.ToElement();

    /// <summary>The answers as JSON.</summary>
    public override string ToString() => Json.ToString();
}
