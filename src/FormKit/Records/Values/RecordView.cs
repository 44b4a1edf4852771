using System.Globalization;
using System.Text.Json;

namespace FormKit.Records;

/// <summary>Shows a stored record to the host: only its declared properties, spelled the same on every store.</summary>
internal static class RecordView
{
    public static JsonElement Properties(TableRecord record) =>
        JsonElement.Parse(PlainValue.ToJson(record, static (writer, record) =>
        {
            writer.WriteStartObject();
            foreach (PropertyDefinition property in record.Definition.Properties)
            {
                if (Show(property, record.Plain(property.Name)) is { } value)
                {
                    writer.WritePropertyName(property.Name);
                    PlainValue.Write(writer, value);
                }
            }

            writer.WriteEndObject();
        }).Span);

    /// <summary>One flat object of the properties, relations and built-in fields.</summary>
    public static ReadOnlyMemory<byte> Whole(TableRecord record) => PlainValue.ToJson(record, WriteWhole);

    public static object? Show(PropertyDefinition property, object? plain) =>
        (property.Type, plain) switch
        {
            (PropertyType.DateTime, string) => TimeText.ToInstant(plain) ?? plain,
            (PropertyType.Time, string text)
                when TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out TimeOnly time) => time,
            (PropertyType.Float, not null) => TypedValue.Fit(PropertyType.Float, plain) ?? plain,
            _ => plain,
        };

    private static void WriteWhole(Utf8JsonWriter writer, TableRecord record)
    {
        HashSet<string> taken = [.. record.Definition.Properties.Select(property => property.Name)];
        writer.WriteStartObject();
        foreach (JsonProperty property in record.Properties.EnumerateObject())
        {
            property.WriteTo(writer);
        }

        foreach (
            (string name, IReadOnlyList<TableRecord> related) in record.AllRelated.Where(one => taken.Add(one.Key)))
        {
            writer.WritePropertyName(name);
            WriteRelated(writer, related, record.SingleRelations?.Contains(name) == true);
        }

        (string Name, object? Value)[] builtIn =
        [
            ("id", record.Id), ("table", record.Table), ("external_id", record.ExternalId), ("user_id", record.UserId),
            ("version", record.Version), ("created_at", record.CreatedAt), ("updated_at", record.UpdatedAt),
            ("deleted_at", record.DeletedAt),
        ];
        foreach ((string name, object? value) in builtIn.Where(one => one.Value is not null && taken.Add(one.Name)))
        {
            writer.WritePropertyName(name);
            PlainValue.Write(writer, value);
        }

        writer.WriteEndObject();
    }

    private static void WriteRelated(Utf8JsonWriter writer, IReadOnlyList<TableRecord> related, bool single)
    {
        if (!single)
        {
            writer.WriteStartArray();
            foreach (TableRecord one in related)
            {
                WriteWhole(writer, one);
            }

            writer.WriteEndArray();
        }
        else if (related.Count > 0)
        {
            WriteWhole(writer, related[0]);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}
