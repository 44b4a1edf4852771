namespace FormKit.GraphQL;

/// <summary>The file in an upload property: one that FormKit keeps, or the address of one elsewhere.</summary>
internal sealed class UploadNode(Hash upload, string? url, UploadRules? rules) : GraphNode
{
    private string? Name => upload.Text("file_name", "name") ?? Path.GetFileName(url?.Split('?')[0]);

    /// <summary>Null if the property is empty.</summary>
    public static async ValueTask<object?> ReadAsync(TableRecord record, RecordReader reader, GraphQLFieldCall field)
    {
        string name = field.Text("name")!;
        if (PropertyReading.Value(record, name) is not { } value)
        {
            return null;
        }

        Hash upload = value as Hash ?? new() { ["url"] = Plain.ToText(value) };
        string? url = upload.Text("url", "path");
        if (url is null && upload.Text("id") is { } id)
        {
            url = await reader.LinkAsync(id, field).ConfigureAwait(false);
        }

        return new UploadNode(upload, url, record.Definition.Find(name)?.Upload);
    }

    public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => new(field.Name switch
    {
        "url" => url,
        "file_name" => Name,
        "extension" => Path.GetExtension(Name)?.TrimStart('.').ToLowerInvariant(),
        _ => Versions(field.Input.Texts("names")),
    });

    // FormKit converts no images, so each version that the property declares is the file itself.
    private Hash Versions(string[]? wanted)
    {
        Hash all = upload.Child("versions") ?? Plain.ToHash((rules?.Versions ?? []).Select(name => (name, (object?)url)));
        return new(all.Where(version => wanted?.Contains(version.Key) != false));
    }
}
