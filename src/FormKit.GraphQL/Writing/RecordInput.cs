namespace FormKit.GraphQL;

/// <summary>Turns a mutation's input into the values of a write.</summary>
internal static class RecordInput
{
    public static RecordId Id(string? text) => RecordId.TryParse(text, out RecordId id)
        ? id
        : throw new ArgumentException($"'{text}' is not an id. An id is a whole number.");

    public static RecordValues Values(TableDefinition table, Hash input)
    {
        var values = new RecordValues
        {
            Coerce = true,
            ExternalId = input.Text("external_id"),
            UserId = input.Text("user_id") is [_, ..] user ? Id(user) : null,
            CreatedAt = Instant(input, "created_at"),
            UpdatedAt = Instant(input, "updated_at"),
        };
        if (table.Name == TableDefinition.Users)
        {
            SetUserFields(values, table, input);
        }

        foreach ((string name, object? value) in input.Child("properties") ?? [])
        {
            Set(values, table, name, value);
        }

        foreach (Hash property in input.Children("properties"))
        {
            Edit(values, table, property);
        }

        return values;
    }

    /// <summary>Sets a property as platformOS does, which casts where the record store would refuse.</summary>
    public static void Set(RecordValues values, TableDefinition table, string name, object? value) =>
        values[name] = (table.Find(name)?.Type, value) switch
        {
            (PropertyType.String or PropertyType.Text, Hash or List<object?>) => Plain.ToJson(value),
            (PropertyType.String or PropertyType.Text, _) => value,
            (_, "") => null,
            (PropertyType.Array, string) => Plain.ParseIfJson(value) as List<object?> ?? [value],
            (PropertyType.Date, string text) when TimeText.AsWritten(text) is { } time =>
                DateOnly.FromDateTime(time.DateTime),
            _ => value,
        };

    public static DateTimeOffset? Instant(Hash input, string name) => input.Text(name) is { } text
        ? TimeText.ToInstant(text) ?? throw new ArgumentException($"Give {name} as, say, 2030-12-31T23:59:00Z.")
        : null;

    private static void SetUserFields(RecordValues values, TableDefinition table, Hash input)
    {
        if (table.Find("name") is null && input.Text("name")?.Trim().Split(' ', 2) is [var first, .. var rest])
        {
            values["first_name"] = first;
            values["last_name"] = rest.FirstOrDefault();
        }

        foreach ((string name, object? value) in input)
        {
            if (name is "email" or "slug" or "first_name" or "last_name"
                || (name is "name" or "middle_name" && table.Find(name) is not null)
                || (name is "middle_name" && value is not null))
            {
                values[name] = name == "email" ? (value as string)?.Trim() : value;
            }
        }
    }

    private static void Edit(RecordValues values, TableDefinition table, Hash property)
    {
        string name = property.Text("name")!;

        // A null beside a value comes from a document that lists every way to set the property.
        bool hasValue = property.Count(edit => edit.Value is not null) > 1;
        foreach ((string edit, object? value) in property.Where(edit => edit.Value is not null || !hasValue))
        {
            switch (edit, value)
            {
                case ("increment" or "decrement", double by):
                    decimal step = Math.Abs(by) < (double)decimal.MaxValue
                        ? (decimal)by
                        : throw new ArgumentException($"The {edit} of '{name}' is too large.");
                    values.Increment(name, edit == "increment" ? step : -step);
                    break;
                case ("array_append", not null):
                    values.ArrayAppend(name, value);
                    break;
                case ("array_remove", not null):
                    values.ArrayRemove(name, value);
                    break;
                case ("value_upload", Hash file):
                    values[name] = new NewFile(file);
                    break;
                case var _ when edit.StartsWith("value", StringComparison.Ordinal):
                    Set(values, table, name, value);
                    break;
            }
        }
    }
}
