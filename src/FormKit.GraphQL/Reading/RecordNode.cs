namespace FormKit.GraphQL;

/// <summary>A record or a user in a response.</summary>
internal sealed class RecordNode(TableRecord record, Siblings siblings) : GraphNode
{
    private const string Reader = "property_";

    public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => field.Name switch
    {
        "related_record" or "related_model" or "related_user" or "model" or "user" or "profile" =>
            siblings.RelatedAsync(record.Id, field, single: true),
        "related_records" or "related_models" or "related_users" or "models" or "users" or "profiles" =>
            siblings.RelatedAsync(record.Id, field, single: false),
        "password" or "temporary_token" or "jwt" or "jwt_token" or "otp" or "otp_code" or "otp_tokens" =>
            siblings.Reader.Credentials.ResolveAsync(record, field),
        "property_upload" => UploadNode.ReadAsync(record, siblings.Reader, field),
        "attachment" or "custom_attachment" => new(AttachmentNode.Of(record, siblings.Reader, field).FirstOrDefault()),
        "attachments" or "custom_attachments" => new(AttachmentNode.Of(record, siblings.Reader, field).ToList()),
        _ => new(Read(field)),
    };

    private object? Read(GraphQLFieldCall field) => field.Name switch
    {
        "id" => record.Id.ToString(),
        "external_id" => record.ExternalId,
        "user_id" => record.UserId?.ToString(),
        "created_at" => Plain.Instant(record.CreatedAt),
        "updated_at" => Plain.Instant(record.UpdatedAt),
        "deleted_at" => Plain.Instant(record.DeletedAt),
        "name" when record.Table == TableDefinition.Users => PropertyReading.UserName(record),
        "table" or "model_schema_name" or "name" or "profile_type" => record.Table,
        "table_id" or "model_schema_id" => QueryTranslator.IdOf(record.Table),
        "email" => record.GetString("email") ?? "",
        "slug" => record.GetString("slug") ?? record.Id.ToString(),
        "authenticate" => this,
        "properties" when field.Input.Value("select") is null => PropertyReading.All(record),
        "properties" => Plain.ToHash(field.Input.Children("select").Select(one =>
            (one.Text("name")!, PropertyReading.As(one.Text("attribute_type")!, record, one.Text("name")!)))),
        "property" => PropertyReading.As("string", record, field.Text("name")!),
        var name when name.StartsWith(Reader, StringComparison.Ordinal) =>
            PropertyReading.As(name[Reader.Length..], record, field.Text("name")!),
        var name => PropertyReading.As("string", record, name),
    };
}
