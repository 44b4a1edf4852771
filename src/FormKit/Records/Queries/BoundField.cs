using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>A field as some of a query's tables declare it.</summary>
internal sealed record BoundField(string Name, PropertyType Type, StoredField Stored)
{
    /// <summary>One entry for each type that the field has among the tables.</summary>
    public static List<BoundField> All(IReadOnlyList<TableDefinition> tables, Field field)
    {
        if (field.BuiltIn is { } builtIn)
        {
            PropertyType type = builtIn.Kind switch
            {
                StoredKind.Number => PropertyType.Integer,
                StoredKind.Instant => PropertyType.DateTime,
                _ => PropertyType.String,
            };
            return [new BoundField(field.Name, type, builtIn)];
        }

        List<BoundField> bound =
        [
            .. from table in tables
               let property = table.Find(field.Name)
               where property is not null
               group table.Name by property.Type into same
               let stored = StoredField.For(new PropertyDefinition(field.Name, same.Key))
               select new BoundField(
                   field.Name,
                   same.Key,
                   same.Count() == tables.Count ? stored : stored with { OnlyIn = [.. same] }),
        ];
        return bound.Count > 0 ? bound : throw new ArgumentException(tables is [var only]
            ? WriteProblem.UnknownProperty(only, field.Name).Message
            : $"None of the query's tables has a property '{field.Name}'. Declare it, or check its spelling.");
    }

    /// <summary>For uses that need the field's values to be comparable across the tables.</summary>
    public static BoundField Single(IReadOnlyList<TableDefinition> tables, Field field, string use)
    {
        List<BoundField> bound = All(tables, field);
        if (bound.Exists(one => one.Stored.Kind != bound[0].Stored.Kind))
        {
            throw new ArgumentException(
                $"'{field.Name}' has different types in the query's tables, so it cannot be {use} on. Query them apart.");
        }

        return bound.Count == 1
            ? bound[0]
            : bound[0] with
            {
                Stored = bound[0].Stored with { OnlyIn = [.. bound.SelectMany(one => one.Stored.OnlyIn!)] },
            };
    }

    /// <summary>A value as the store compares it with this field, or null if it is of another type.</summary>
    public object? Comparable(object plain) => Stored.Kind switch
    {
        StoredKind.Instant => TimeText.ToInstant(plain) is { } instant ? TimeText.ToMicroseconds(instant) : null,
        StoredKind.Number when !Stored.IsBuiltIn => Scalar(
            TypedValue.Coerce(Type, plain) ?? TypedValue.Coerce(PropertyType.Float, plain)),
        _ when Type == PropertyType.Date => TimeText.StoreDate(plain) ?? Day(plain),
        _ => Scalar(TypedValue.Coerce(Type, plain)),
    };

    private static object? Scalar(object? typed) => typed is null ? null : SearchDocument.Scalar(typed);

    // As text, an instant during a day sorts after that day's date and before the next one's.
    private static string? Day(object plain) => TimeText.ToInstant(plain) switch
    {
        null => null,
        { TimeOfDay.Ticks: 0 } midnight => TimeText.StoreDate(DateOnly.FromDateTime(midnight.UtcDateTime)),
        { } instant => TimeText.StoreInstant(instant),
    };
}
