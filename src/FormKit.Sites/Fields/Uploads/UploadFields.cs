using FormKit.AspNetCore;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Uploads;
using FormKit.Records;
using FormKit.Tenants;
using Microsoft.Extensions.Options;

namespace FormKit.Sites;

/// <summary><c>property_upload_presigned_url</c>.</summary>
internal sealed class UploadFields(
    RecordWriter writer,
    TableCatalog tables,
    SigningKey signer,
    TenantContext tenants,
    TimeProvider time,
    IOptions<WebOptions> options) : GraphQLExtension
{
    private const long Kilobyte = 1024;

    /// <summary>Long enough for a form that is left open through a working day.</summary>
    private static readonly TimeSpan PermitLife = TimeSpan.FromHours(12);

    public override string Schema => SchemaFactory.Embedded(GetType(), "uploads");

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        SiteFields.RequireHost(tenants, field);
        Hash input = field.Input;
        TableDefinition table = input.IsTrue("user")
            ? tables.Get(TableDefinition.Users)
            : writer.Table(input.Text("table", "model_schema_name"));
        string name = input.Text("property_name")!;
        UploadRules? rules = table.Find(name) is { Type: PropertyType.Upload } property
            ? property.Upload
            : throw new ArgumentException($"The table '{table.Name}' has no upload property '{name}'.");

        Hash? asked = input.Child("presign_url");
        (Hash? size, Hash? type) = (asked.Child("content_length"), asked.Child("content_type"));
        bool isPublic = asked.Text("acl") is { } acl ? acl == "public" : rules is not { IsPrivate: true };
        var permit = new UploadPermit(
            new UploadPlace(table.Name, name, isPublic),
            Bytes(size.Value("gte") as long? ?? rules?.LeastKilobytes ?? 0),
            Bytes(size.Value("lte") as long? ?? rules?.MostKilobytes ?? long.MaxValue),
            type.Text("value"),
            type.Text("starts_with"));
        return Plain.ToHash(
            ("upload_url", UploadLinks.RootFor(field)),
            ("upload_url_payload",
                await permit.WriteAsync(signer, time.GetUtcNow() + PermitLife, cancellationToken)
                    .ConfigureAwait(false)));
    }

    private long Bytes(long kilobytes) =>
        (long)Math.Min((double)kilobytes * Kilobyte, options.Value.Uploads.MaxFileBytes);
}
