using System.Security.Cryptography;
using System.Text;
using FormKit.Records;
using FormKit.Tenants;

namespace FormKit.AspNetCore.Uploads;

/// <summary>
/// Keeps imported attachments among the uploads. Their ids come from their content, so a repeat adds none.
/// </summary>
internal sealed class RecordUploads(
    UploadStore store, UploadLedger ledger, FileLinks links, TenantContext tenants) : RecordFiles
{
    public override async Task<KeptFile> KeepAsync(
        string name,
        Func<Stream> open,
        ChangeSet changes,
        bool dryRun,
        CancellationToken cancellationToken)
    {
        Upload upload = await DescribeAsync(UploadWriter.Clean(name), open, cancellationToken);
        bool isNew = !dryRun && await ledger.FindAsync(upload.Id, cancellationToken) is null;
        if (isNew)
        {
            await using Stream content = open();
            await store.WriteAsync(upload.Id, content, cancellationToken);
        }

        changes.Put(Upload.Table, upload.Id, upload.Write());
        return new KeptFile(upload.Id, upload.Describe(), isNew);
    }

    public override Task DiscardAsync(string id) => store.DeleteAsync(id, CancellationToken.None);

    public override async Task<string?> FindNameAsync(
        string id,
        string? submission,
        CancellationToken cancellationToken) =>
        await ledger.FindAsync(id, cancellationToken) is { } upload
            && upload.Submission == (submission ?? Upload.OfRecords)
            ? upload.Name
            : null;

    public override Task<Stream?> OpenAsync(string id, CancellationToken cancellationToken) =>
        store.OpenAsync(id, cancellationToken);

    public override async Task<string?> LinkAsync(string id, CancellationToken cancellationToken) =>
        await FindNameAsync(id, null, cancellationToken) is null
            ? null
            : await links.MakeAsync(id, links.PublicRoot, cancellationToken);

    private async Task<Upload> DescribeAsync(string name, Func<Stream> open, CancellationToken cancellationToken)
    {
        await using Stream content = open();
        await using var measured = new MeasuredStream(content, long.MaxValue);
        await measured.CopyToAsync(Stream.Null, cancellationToken);

        // All tenants share the store, and erasing one must not take another's copy.
        string whose = tenants.Required is { IsDefault: false } tenant ? $"{tenant.Id}\n" : "";
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{whose}{measured.Sha256}\n{name}"));
        return new Upload
        {
            Submission = Upload.OfRecords,
            Id = Convert.ToHexStringLower(hash)[..Upload.IdLength],
            Name = name,
            ContentType = ContentSniffer.TypeOf(measured.Start, name),
            Size = measured.Count,
            Sha256 = measured.Sha256,
        };
    }
}
