using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>Fills a record's properties from JSON values, attachments and addresses.</summary>
internal sealed class JsonProperties(ReadContext context)
{
    public CellReader Cells { get; } = new(context, _ => default, expectsPoint: true);

    // The property or built-in field that a name means, whatever its case and punctuation.
    public static string Spelled(TableDefinition table, string name) =>
        table.Find(name) is not null || BuiltIns.ReadForRecords.Contains(name) || name is "properties" or "type_name"
            ? name
        : table
            .Properties.Select(one => one.Name)
            .Union(BuiltIns.ReadForRecords)
            .Where(known => HeaderMatch.Fold(known) == HeaderMatch.Fold(name))
            .ToArray()
            is [var only]
            ? only
        : name;

    public void SetNamed(IncomingRecord record, string list, JsonElement entry)
    {
        if (JsonOrigin.Text(entry, "name") is not { } name)
        {
            record.Refuse(list, "Each needs the name of the property that it fills.");
        }
        else if (Find(record, name) is not { } property)
        {
            return;
        }
        else if (list == "addresses")
        {
            record.Values[property.Name] = new JsonObject(entry.EnumerateObject()
                .Where(one => one.Name != "name")
                .Select(one => KeyValuePair.Create(one.Name, JsonSerializer.SerializeToNode(one.Value))));
        }
        else if ((JsonOrigin.Text(entry, "url") ?? JsonOrigin.Text(entry, "direct_path")) is not { } url)
        {
            record.Refuse(list, $"The file for '{name}' has no url.");
        }
        else if (context.Options.KeepsFileAddresses
            || (Uri.TryCreate(url, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https"))
        {
            record.Values[property.Name] = url;
        }
        else
        {
            (record.Files ??= []).Add((property.Name, url));
        }
    }

    private PropertyDefinition? Find(IncomingRecord record, string name)
    {
        TableDefinition table = record.Table!;
        PropertyDefinition? property = table.Find(Spelled(table, name));
        if (property is null && context.Options.IgnoreUnknownColumns)
        {
            context.Note($"The property '{name}' of '{table.Name}' was left out.");
        }
        else if (property is null)
        {
            string hint = Spelling.Hint(name, table.Properties.Select(one => one.Name));
            record.Refuse(
                name, $"Table '{table.Name}' has no such property.{hint} Declare it, or use --ignore-unknown-columns.");
        }

        return property;
    }

    public void Set(IncomingRecord record, string name, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Null && record.Table!.Find(name) is null)
        {
            return;
        }

        if (Find(record, name) is { } property)
        {
            PropertyType type = CellReader.TypeOf(property);
            record.Set(
                property,
                (value.ValueKind, type) switch
                {
                    (JsonValueKind.Null, _) => null,
                    (JsonValueKind.String, _) => Cells.Read(value.GetString(), type, name, record, exact: true),
                    (_, PropertyType.String or PropertyType.Text) => value.GetRawText(),
                    (JsonValueKind.Number, PropertyType.Boolean) => Cells.Read(
                        value.GetRawText(), type, name, record, exact: true),
                    _ => value,
                });
        }
    }
}
