using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace FormKit.Records;

/// <summary>The values that a write sets, and the atomic operations that it applies, in order.</summary>
/// <remarks>
/// A value is a string, number, boolean, <see cref="RecordId"/>, date or time, <see cref="GeoPoint"/>, list,
/// dictionary, <see cref="JsonElement"/> or JSON node. Null removes the property.
/// </remarks>
public sealed class RecordValues
{
    /// <summary>The record's id in another system, unique in its table. Null leaves it as it is.</summary>
    public string? ExternalId { get; set; }

    /// <summary>The user that the record belongs to. Null leaves it as it is.</summary>
    public RecordId? UserId { get; set; }

    /// <summary>Overrides when the record was created, as for one that comes from another system.</summary>
    public DateTimeOffset? CreatedAt { get; set; }

    /// <summary>Overrides when the record last changed.</summary>
    public DateTimeOffset? UpdatedAt { get; set; }

    /// <summary>
    /// Whether text is read as the property's type, so that <c>"30"</c> fits an integer, and numbers and booleans fit
    /// a string. The culture is invariant. The default is false.
    /// </summary>
    public bool Coerce { get; set; }

    /// <summary>Makes it a deleted record, as one that was deleted in another system.</summary>
    internal DateTimeOffset? DeletedAt { get; set; }

    /// <summary>The id of the record if it is new, which <see cref="IdRoom"/> must have freed.</summary>
    internal long? WantedId { get; set; }

    /// <summary>Whether an upsert leaves a deleted record deleted.</summary>
    internal bool KeepsDeleted { get; init; }

    internal List<ValueEdit> Edits { get; private set; } = [];

    private bool IsFromObject { get; set; }

    /// <summary>Sets a property, or reads what it was last set to here.</summary>
    public object? this[string property]
    {
        get => Edits.FindLast(edit => edit.Kind == EditKind.Set && edit.Property == property).Value;
        set => Add(EditKind.Set, property, value);
    }

    /// <summary>Sets each member of a JSON object.</summary>
    /// <exception cref="ArgumentException">The element is not an object.</exception>
    public static RecordValues FromJson(JsonElement properties)
    {
        if (properties.ValueKind != JsonValueKind.Object)
        {
            throw new ArgumentException("Give a JSON object of property names and values.", nameof(properties));
        }

        var values = new RecordValues();
        foreach (JsonProperty property in properties.Clone().EnumerateObject())
        {
            values[property.Name] = property.Value;
        }

        return values;
    }

    /// <summary>Sets each member of an object, by its name in snake_case.</summary>
    [RequiresUnreferencedCode(RecordJson.UsesReflection)]
    [RequiresDynamicCode(RecordJson.UsesReflection)]
    public static RecordValues From<T>(T value) => From(value, RecordJson.TypeInfo<T>());

    /// <summary>Sets each member of an object, as source-generated JSON names them.</summary>
    public static RecordValues From<T>(T value, JsonTypeInfo<T> typeInfo)
    {
        RecordValues values = FromJson(JsonSerializer.SerializeToElement(value, typeInfo));
        values.IsFromObject = true;
        return values;
    }

    /// <summary>Adds to a number, atomically. A missing one counts as 0.</summary>
    public RecordValues Increment(string property, decimal by = 1) => Add(EditKind.Increment, property, by);

    /// <summary>Subtracts from a number, atomically. A missing one counts as 0.</summary>
    public RecordValues Decrement(string property, decimal by = 1) => Increment(property, -by);

    /// <summary>Adds an element to the end of an array, atomically. A missing array counts as empty.</summary>
    public RecordValues ArrayAppend(string property, object? element) => Add(EditKind.Append, property, element);

    /// <summary>Removes every element with the same text from an array, atomically; 7 also removes "7".</summary>
    public RecordValues ArrayRemove(string property, object? element) => Add(EditKind.Remove, property, element);

    /// <summary>A type that a record was read into has built-in fields too, which are not written back.</summary>
    internal List<ValueEdit> EditsFor(TableDefinition table) => !IsFromObject ? Edits : Without(table);

    private List<ValueEdit> Without(TableDefinition table) =>
        Edits.FindAll(edit =>
            table.Find(edit.Property) is not null
            || edit.Property
                is not (
                    "id"
                    or "table"
                    or "external_id"
                    or "user_id"
                    or "version"
                    or "created_at"
                    or "updated_at"
                    or "deleted_at"));

    internal RecordValues Copy()
    {
        var copy = (RecordValues)MemberwiseClone();
        copy.Edits = [.. Edits];
        return copy;
    }

    private RecordValues Add(EditKind kind, string property, object? value)
    {
        ArgumentNullException.ThrowIfNull(property);
        Edits.Add(new ValueEdit(kind, property, value));
        return this;
    }
}
