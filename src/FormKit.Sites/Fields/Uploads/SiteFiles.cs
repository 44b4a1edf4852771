using System.Text;
using FormKit.AspNetCore;
using FormKit.AspNetCore.Uploads;
using FormKit.Http;
using FormKit.Records;
using FormKit.Tenants;
using FormKit.Validation.Lookups;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace FormKit.Sites;

/// <summary>Gives uploaded files to records, and stores those that a mutation brings in <c>value_upload</c>.</summary>
internal sealed class SiteFiles(
    UploadLinks links,
    UploadLedger ledger,
    UploadWriter writer,
    OutboundHttp outbound,
    TenantContext tenants,
    IOptions<WebOptions> options) : PropertyFiles, IDisposable
{
    private const double Kilobyte = 1024;

    private static readonly TimeSpan FetchLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestLink = TimeSpan.FromDays(365);

    private readonly HttpMessageInvoker _client = new(outbound.CreateHandler());

    public override async Task<Hash?> KeepAsync(
        TableDefinition table,
        PropertyDefinition property,
        object value,
        ChangeSet changes,
        CancellationToken cancellationToken)
    {
        Upload? upload = null;
        if (!tenants.Required.IsDefault)
        {
            return null;
        }

        if (value is NewFile { Input: var input })
        {
            var place = new UploadPlace(table.Name, property.Name, IsPublic: input.Text("acl") == "public");
            upload =
                await StoreAsync(input, property.Name, cancellationToken).ConfigureAwait(false) with { Place = place };
        }
        else if (value is string url && UploadLinks.Read(url) is var (id, grant))
        {
            upload = await links.OpenAsync(id, grant, cancellationToken).ConfigureAwait(false);
            if ((upload?.Place!.Table, upload?.Place!.Property) != (table.Name, property.Name))
            {
                throw new ArgumentException(
                    $"The file for '{property.Name}' is gone, or was uploaded for another property. Upload it again.");
            }
        }

        return upload is null ? null : Take(upload, changes);
    }

    /// <summary>
    /// Stores a file that was posted with a form. The sweep removes it unless the changes are committed.
    /// </summary>
    /// <exception cref="ArgumentException">Its size is not allowed. The message is for the visitor.</exception>
    public async Task<Hash> KeepPostedAsync(
        TableDefinition table,
        PropertyDefinition property,
        IFormFile file,
        ChangeSet changes,
        CancellationToken cancellationToken)
    {
        UploadRules? rules = property.Upload;
        double least = (rules?.LeastKilobytes ?? 0) * Kilobyte;
        double most = Math.Min((rules?.MostKilobytes ?? long.MaxValue) * Kilobyte, options.Value.Uploads.MaxFileBytes);
        if (file.Length < least || file.Length > most)
        {
            throw new ArgumentException(file.Length < least
                ? $"must be at least {FileSizes.Show((long)least)}"
                : $"may be {FileSizes.Show((long)most)} at most");
        }

        using Stream content = file.OpenReadStream();
        Upload upload =
            await writer.WriteAsync(file.FileName, content, null, null, cancellationToken).ConfigureAwait(false);
        var place = new UploadPlace(table.Name, property.Name, IsPublic: rules is not { IsPrivate: true });
        return Take(upload with { Place = place }, changes);
    }

    public override async Task<string?> LinkAsync(string id, GraphQLFieldCall field)
    {
        TimeSpan life = field.Input.Value("expires_in") is long seconds
            ? TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestLink.TotalSeconds))
            : options.Value.Uploads.LinkLifetime;
        return await ledger.FindAsync(id, field.CancellationToken).ConfigureAwait(false) is { Place: not null } upload
            ? await links.MakeAsync(UploadLinks.RootFor(field), upload, life, field.CancellationToken)
                .ConfigureAwait(false)
            : null;
    }

    public void Dispose() => _client.Dispose();

    private static Hash Take(Upload upload, ChangeSet changes)
    {
        if (upload.Submission is null)
        {
            // This fails if the sweep has just removed the file.
            changes.Replace(Upload.Table, upload.Id, (upload with { Submission = Upload.OfRecords }).Write());
        }

        return (Hash)Plain.From(upload.Describe())!;
    }

    private async Task<Upload> StoreAsync(Hash input, string property, CancellationToken cancellationToken)
    {
        try
        {
            if (input.Text("remote_url") is [_, ..] url)
            {
                return await FetchAsync(url, input.Text("file_path"), cancellationToken).ConfigureAwait(false);
            }

            using var content = new MemoryStream(Encoding.UTF8.GetBytes(
                input.Text("content") ?? throw new ArgumentException("A value_upload needs content or a remote_url.")));
            Upload upload = await writer
                .WriteAsync(input.Text("file_path") ?? property, content, null, null, cancellationToken)
                .ConfigureAwait(false);

            // The site's author names the type here, and is trusted.
            return Microsoft.Net.Http.Headers.MediaTypeHeaderValue.TryParse(input.Text("content_type"), out var type)
                ? upload with { ContentType = type.ToString() }
                : upload;
        }
        catch (Exception fault) when (fault is BadHttpRequestException or HttpRequestException
            || (fault is OperationCanceledException && !cancellationToken.IsCancellationRequested))
        {
            throw new ArgumentException($"The file for '{property}' could not be stored: {fault.Message}", fault);
        }
    }

    private async Task<Upload> FetchAsync(string url, string? name, CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(FetchLimit);
        Uri address = LookupRequest.ParseUrl(url) ?? throw new ArgumentException("A remote_url begins with https://.");
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        using HttpResponseMessage reply = await _client.SendAsync(request, limit.Token).ConfigureAwait(false);
        Stream content =
            await reply.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(limit.Token).ConfigureAwait(false);
        return await writer.WriteAsync(
            name ?? Uri.UnescapeDataString(address.AbsolutePath), content, null, null, limit.Token)
            .ConfigureAwait(false);
    }
}
