namespace FormKit.GraphQL;

/// <summary>The file in an upload property: one that FormKit keeps, or the address of one elsewhere.</summary>
internal sealed class UploadNode(Hash upload, string? url, UploadRules? rules) : GraphNode
{
    private string? Name => NameOf(upload);

    /// <summary>Null if the property is empty.</summary>
    public static async ValueTask<object?> ReadAsync(TableRecord record, RecordReader reader, GraphQLFieldCall field)
    {
        string name = field.Text("name")!;
        return FileIn(record, name) is { } upload
            ? new UploadNode(
                upload, await LinkAsync(upload, reader, field).ConfigureAwait(false),
                record.Definition.Find(name)?.Upload)
            : null;
    }

    public static Hash? FileIn(TableRecord record, string property) => PropertyReading.Value(record, property) switch
    {
        null or "" => null,
        Hash upload => upload,
        var address => new() { ["url"] = Plain.ToText(address) },
    };

    public static string? NameOf(Hash upload) =>
        upload.Text("file_name", "name") ?? Path.GetFileName(upload.Text("url", "path")?.Split('?')[0]);

    public static async ValueTask<string?> LinkAsync(Hash upload, RecordReader reader, GraphQLFieldCall field) =>
        upload.Text("url", "path")
        ?? (upload.Text("id") is { } id ? await reader.LinkAsync(id, field).ConfigureAwait(false) : null);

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
        Hash all = upload.Child("versions")
            ?? Plain.ToHash((rules?.Versions ?? []).Select(name => (name, (object?)url)));
        return new(all.Where(version => wanted?.Contains(version.Key) != false));
    }
}
