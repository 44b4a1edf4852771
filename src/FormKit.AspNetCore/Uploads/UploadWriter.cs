using System.Globalization;
using System.Security.Cryptography;
using FormKit.AspNetCore.Access;
using FormKit.Records;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Takes one file in.</summary>
internal sealed class UploadWriter(
    UploadStore store,
    UploadLedger ledger,
    RecordDatabase database,
    SigningKey signer,
    IOptions<WebOptions> options)
{
    private const int LongestName = 150;

    /// <param name="name">What the sender calls it.</param>
    /// <param name="content">Its bytes.</param>
    /// <param name="repeatKey">Gives a repeated request the upload that the first one made.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public async Task<Upload> WriteAsync(
        string name,
        Stream content,
        string? repeatKey,
        CancellationToken cancellationToken)
    {
        string id = repeatKey is null
            ? RandomNumberGenerator.GetHexString(Upload.IdLength, lowercase: true)
            : Convert.ToHexStringLower(
                await signer.SignAsync($"upload\n{repeatKey}", cancellationToken))[..Upload.IdLength];
        await using var measured = new MeasuredStream(content, options.Value.Uploads.MaxFileBytes);
        if (repeatKey is not null && await ledger.FindAsync(id, cancellationToken) is { } first)
        {
            await measured.CopyToAsync(Stream.Null, cancellationToken);
            return first.Sha256 == measured.Sha256
                ? first
                : throw Refusals.Conflict("This Idempotency-Key was used with another file. Use a new key.");
        }

        // The sweep is queued first, so that no crash can leave bytes that nothing will remove.
        await database.CommitAsync(
            new ChangeSet().Enqueue(UploadSweep.JobFor(id, options.Value.Uploads.OrphanAfter)),
            cancellationToken);
        await store.WriteAsync(id, measured, cancellationToken);
        var upload = new Upload
        {
            Id = id,
            Name = Clean(name),
            ContentType = ContentSniffer.TypeOf(measured.Start, name),
            Size = measured.Count,
            Sha256 = measured.Sha256,
        };
        CommitResult result =
            await database.CommitAsync(new ChangeSet().Insert(Upload.Table, id, upload.Write()), cancellationToken);
        return result.Succeeded
            ? upload
            : throw Refusals.Conflict("A request with this Idempotency-Key is under way. Try again.");
    }

    // No folder, and nothing unseen that could turn "gnp.exe" around.
    public static string Clean(string name)
    {
        string clean = string.Concat(name[(name.AsSpan().LastIndexOfAny('/', '\\') + 1)..]
            .Replace("%22", "\"", StringComparison.Ordinal)
            .EnumerateRunes()
            .Where(
                rune => System.Text.Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Control or UnicodeCategory.Format))
            .TakeLast(LongestName)).Trim();
        return clean.Trim('.').Length == 0 ? "file" : clean;
    }
}
