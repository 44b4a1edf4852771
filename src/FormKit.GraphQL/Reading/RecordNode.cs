namespace FormKit.GraphQL;

/// <summary>A record or a user in a response.</summary>
internal sealed class RecordNode(TableRecord record, Siblings siblings) : GraphNode
{
    private const string Reader = "property_";

    public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => field.Name switch
    {
        "related_record" or "related_model" or "related_user" or "model" or "user" =>
            siblings.RelatedAsync(record.Id, field, single: true),
        "related_records" or "related_models" or "related_users" or "models" or "users" =>
            siblings.RelatedAsync(record.Id, field, single: false),
        "password" => VerifyAsync(field),
        "temporary_token" => TokenAsync(field),
        "property_upload" => UploadAsync(field),
        _ => new(Read(field)),
    };

    // A file that an import brought is private, and is reached by a link that expires.
    private async ValueTask<object?> UploadAsync(GraphQLFieldCall field)
    {
        object? value = Read(field);
        if (value is Hash upload && upload.Value("url") is null && siblings.Reader.Files is { } files
            && (PropertyReading.As("json", record, field.Text("name")!) as Hash)?.Text("id") is { } id)
        {
            upload["url"] = await files.LinkAsync(id, field.CancellationToken).ConfigureAwait(false);
        }

        return value;
    }

    private async ValueTask<object?> VerifyAsync(GraphQLFieldCall field)
    {
        field.Run.Spend(Passwords.Cost);
        return await siblings.Reader.Passwords.VerifyAsync(record, field.Text("password")!, field.CancellationToken)
            .ConfigureAwait(false);
    }

    private async ValueTask<object?> TokenAsync(GraphQLFieldCall field)
    {
        TemporaryTokens tokens = siblings.Reader.Tokens;
        if (field.Text("token") is { } token)
        {
            return await tokens.VerifyAsync(record, token, field.CancellationToken).ConfigureAwait(false);
        }

        const double DefaultHours = 48;
        double hours = field.Input.Value("valid_for") as long? ?? field.Input.Value("expires_in") as double?
            ?? DefaultHours;
        return await tokens.CreateAsync(record, hours, field.CancellationToken).ConfigureAwait(false);
    }

    private object? Read(GraphQLFieldCall field) => field.Name switch
    {
        "id" => record.Id.ToString(),
        "external_id" => record.ExternalId,
        "user_id" => record.UserId?.ToString(),
        "created_at" => Plain.Instant(record.CreatedAt),
        "updated_at" => Plain.Instant(record.UpdatedAt),
        "deleted_at" => Plain.Instant(record.DeletedAt),
        "name" when record.Table == TableDefinition.Users => PropertyReading.UserName(record),
        "table" or "model_schema_name" or "name" => record.Table,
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
