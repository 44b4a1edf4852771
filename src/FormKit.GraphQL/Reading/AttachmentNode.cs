namespace FormKit.GraphQL;

/// <summary>The file in an upload property, as <c>attachment</c> and <c>custom_attachment</c> show it.</summary>
internal sealed class AttachmentNode(string property, Hash upload, RecordReader reader) : GraphNode
{
    /// <summary>The file in the property that the field names, or those in all.</summary>
    public static IEnumerable<AttachmentNode> Of(TableRecord record, RecordReader reader, GraphQLFieldCall field) =>
        from property in record.Definition.Properties
        where property.Type == PropertyType.Upload && (field.Text("name") ?? property.Name) == property.Name
        let upload = UploadNode.FileIn(record, property.Name)
        where upload is not null
        select new AttachmentNode(property.Name, upload, reader);

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => field.Name switch
    {
        "url" => await UploadNode.LinkAsync(upload, reader, field).ConfigureAwait(false),
        "name" => property,
        "file_name" => UploadNode.NameOf(upload),
        "content_type" => upload.Text("contentType", "content_type"),
        "size_bytes" => upload.Value("size") as long?,
        _ => upload.Text("id"),
    };
}
