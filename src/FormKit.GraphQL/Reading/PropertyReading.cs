namespace FormKit.GraphQL;

/// <summary>Reads a record's properties as the type that a document asks for.</summary>
internal static class PropertyReading
{
    /// <summary>Every declared property, with null for those that have no value.</summary>
    public static Hash All(TableRecord record) =>
        Plain.ToHash(record.Definition.Properties.Select(property => (property.Name, Value(record, property.Name))));

    public static string? UserName(TableRecord user) => As("string", user, "name") as string
        ?? ($"{user.GetString("first_name")} {user.GetString("last_name")}".Trim() is [_, ..] name ? name : null);

    public static object? As(string type, TableRecord record, string name) => (type, Value(record, name)) switch
    {
        ("array", null) => new List<object?>(),
        (_, null) => null,
        ("string", var value) => Plain.ToText(value),
        ("int", var value) => TypedValue.Coerce(PropertyType.Integer, value)
            ?? (TypedValue.Coerce(PropertyType.Float, value) is double real ? (long)real : null),
        ("float", var value) => TypedValue.Coerce(PropertyType.Float, value),
        ("boolean", var value) => TypedValue.Coerce(PropertyType.Boolean, Plain.ToText(value)),
        ("array", var value) =>
            (Plain.ParseIfJson(value) as List<object?> ?? [value]).OfType<object>().Select(Plain.ToText).ToList(),
        ("object", var value) => Plain.ParseIfJson(value) as Hash,
        (_, var value) => Plain.ParseIfJson(value),
    };

    public static object? Value(TableRecord record, string name) =>
        (record.Definition.Find(name) is { } property ? RecordView.Show(property, record.Plain(name)) : null) switch
        {
            DateTimeOffset instant => Plain.Instant(instant),
            TimeOnly time => TimeText.Show(time),
            var value => Plain.From(value),
        };
}
