using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>A record as it stood when it was read. It is safe to share between threads.</summary>
/// <remarks>
/// The <c>Get…</c> methods give null for a property with no value. They throw <see cref="ArgumentException"/> for one
/// that the table does not declare, and <see cref="InvalidOperationException"/> for a value of another type.
/// </remarks>
public sealed class TableRecord
{
    private Dictionary<string, IReadOnlyList<TableRecord>>? _related;

    // Boxed JsonElements, so that two threads that parse at once cannot tear them.
    private object? _raw;
    private object? _properties;

    internal TableRecord(TableDefinition definition, StoredRecord stored)
    {
        Definition = definition;
        Stored = stored;
    }

    /// <summary>The id.</summary>
    public RecordId Id => new(Stored.Id);

    /// <summary>The table's name.</summary>
    public string Table => Stored.Table;

    /// <summary>Its id in another system, unique in the table.</summary>
    public string? ExternalId => Stored.Key;

    /// <summary>The user that it belongs to.</summary>
    public RecordId? UserId => Stored.UserId is { } id ? new RecordId(id) : null;

    /// <inheritdoc cref="StoredRecord.Version"/>
    public long Version => Stored.Version;

    /// <inheritdoc cref="StoredRecord.CreatedAt"/>
    public DateTimeOffset CreatedAt => Stored.CreatedAt;

    /// <inheritdoc cref="StoredRecord.UpdatedAt"/>
    public DateTimeOffset UpdatedAt => Stored.UpdatedAt;

    /// <inheritdoc cref="StoredRecord.DeletedAt"/>
    public DateTimeOffset? DeletedAt => Stored.DeletedAt;

    /// <summary>A JSON object of the declared properties that have values, in the table's order.</summary>
    public JsonElement Properties => (JsonElement)(_properties ??= RecordView.Properties(this));

    internal TableDefinition Definition { get; }

    internal StoredRecord Stored { get; }

    internal IEnumerable<KeyValuePair<string, IReadOnlyList<TableRecord>>> AllRelated => _related ?? [];

    internal HashSet<string>? SingleRelations { get; private set; }

    /// <summary>Reads a property as text. A number or boolean gives its digits or word.</summary>
    public string? GetString(string property) => Shown(property) switch
    {
        null => null,
        decimal digits => digits.ToString(CultureInfo.InvariantCulture),
        var value => PlainValue.ToText(value),
    };

    /// <summary>Reads a whole number.</summary>
    public long? GetInt64(string property) => (long?)Get(property, PropertyType.Integer);

    /// <summary>Reads a number.</summary>
    public double? GetDouble(string property) => (double?)Get(property, PropertyType.Float);

    /// <summary>Reads a number with its exact digits.</summary>
    public decimal? GetDecimal(string property) => (decimal?)Get(property, PropertyType.Decimal);

    /// <summary>Reads a boolean.</summary>
    public bool? GetBoolean(string property) => (bool?)Get(property, PropertyType.Boolean);

    /// <summary>Reads an id from an integer or string property.</summary>
    public RecordId? GetId(string property) => GetInt64(property) is { } id ? new RecordId(id) : null;

    /// <summary>Reads a date.</summary>
    public DateOnly? GetDate(string property) =>
        Get(property, PropertyType.Date) is string text ? DateOnly.Parse(text, CultureInfo.InvariantCulture) : null;

    /// <summary>Reads an instant, in UTC.</summary>
    public DateTimeOffset? GetDateTime(string property) =>
        Get(property, PropertyType.DateTime) is { } text ? TimeText.ToInstant(text) : null;

    /// <summary>Reads an array's elements as text; none if it has no value.</summary>
    public IReadOnlyList<string> GetStrings(string property) => Get(property, PropertyType.Array) is JsonElement array
        ? [.. array.EnumerateArray().Select(element => PlainValue.ToText(PlainValue.Read(element)))]
        : [];

    /// <summary>The records that the query included under this name.</summary>
    /// <exception cref="ArgumentException">The query included nothing under it.</exception>
    public IReadOnlyList<TableRecord> GetRelated(string name) => _related?.GetValueOrDefault(name)
        ?? throw new ArgumentException($"Nothing was loaded as '{name}'. Add Include(\"{name}\", …) to the query.");

    /// <summary>The first record that the query included under this name, or null.</summary>
    public TableRecord? GetRelatedOne(string name) => GetRelated(name) is [var first, ..] ? first : null;

    /// <summary>
    /// Maps the record to the host's type, matching its members in snake_case to the properties, the included
    /// relations and the built-in fields (<c>id</c>, <c>version</c>, <c>created_at</c> and so on), in that order.
    /// </summary>
    [RequiresUnreferencedCode(RecordJson.UsesReflection)]
    [RequiresDynamicCode(RecordJson.UsesReflection)]
    public T As<T>() => As(RecordJson.TypeInfo<T>());

    /// <summary>Maps the record to the host's type, with source-generated JSON.</summary>
    public T As<T>(JsonTypeInfo<T> typeInfo) => JsonSerializer.Deserialize(RecordView.Whole(this).Span, typeInfo)!;

    /// <summary>A stored property as a <see cref="PlainValue"/>, whether or not it is declared.</summary>
    internal object? Plain(string property)
    {
        var raw = (JsonElement)(
            _raw ??= JsonElement.Parse(Stored.Json.Span, new JsonDocumentOptions { MaxDepth = int.MaxValue }));
        return raw.TryGetProperty(property, out JsonElement value) ? PlainValue.Read(value) : null;
    }

    /// <summary>A field as a <see cref="PlainValue"/>; null if the table does not declare it.</summary>
    internal object? ValueOf(Field field) => field.BuiltIn switch
    {
        { } builtIn => Stored.ValueOf(builtIn),
        _ => Definition.Find(field.Name) is null ? null : Plain(field.Name),
    };

    internal void SetRelated(string name, IReadOnlyList<TableRecord> records, bool single)
    {
        (_related ??= new(StringComparer.Ordinal))[name] = records;
        if (single)
        {
            (SingleRelations ??= new(StringComparer.Ordinal)).Add(name);
        }
    }

    private object? Shown(string property) => RecordView.Show(
        Definition.Find(property)
            ?? throw new ArgumentException(WriteProblem.UnknownProperty(Definition, property).Message),
        Plain(property));

    private object? Get(string property, PropertyType type) => Shown(property) is { } plain
        ? TypedValue.Coerce(type, plain) ?? throw new InvalidOperationException(
            $"Property '{property}' of record {Id} in table '{Table}' is not {TypedValue.Expectation(type)}.")
        : null;
}
