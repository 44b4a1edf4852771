namespace FormKit.GraphQL;

/// <summary>A user, profile or record to import, with its references set aside until every id is known.</summary>
internal sealed class ImportItem
{
    public ImportItem(TableDefinition table, Hash input)
    {
        Table = table;
        UserId = input.Text("user_id")
            ?? (input.Text("customizable_type") == "User" ? input.Text("customizable_id") : null);
        Hash properties = new(input.Child("properties") ?? []);
        foreach (Hash file in input.Children("attachments").Concat(input.Children("images")))
        {
            properties[file.Text("name")!] = file.Text("url", "direct_path");
        }

        foreach (Hash address in input.Children("addresses"))
        {
            properties[address.Text("name")!] = new Hash(address.Where(part => part.Key != "name"));
        }

        References =
            new(properties.Where(one => one.Value is not (null or "") && table.Find(one.Key)?.BelongsTo is not null));
        RecordValues values = RecordInput.Values(table, new Hash(input)
        {
            ["properties"] = new Hash(properties.Where(one => !References.ContainsKey(one.Key))),
            ["user_id"] = null,
            ["external_id"] = null,
        });
        Write = input.Text("id", "external_id") is { } oldId
            ? RecordWrite.Upsert(table.Name, oldId, values)
            : RecordWrite.Create(table.Name, values);
    }

    public TableDefinition Table { get; }

    public RecordWrite Write { get; }

    public Hash References { get; }

    /// <summary>The old id of the user that it belongs to.</summary>
    public string? UserId { get; }

    /// <summary>For a profile, the position of its user in the import.</summary>
    public int? Owner { get; init; }

    public string? PasswordHash { get; init; }
}
