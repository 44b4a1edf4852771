using System.Globalization;
using FormKit.Records;
using MimeKit;

namespace FormKit.Email.Sending;

/// <summary>
/// Adds a submission's uploads to one message, in order, as far as they fit. The others keep their links.
/// </summary>
internal sealed class UploadAttacher(RecordFiles? files, string? submission, long mostBytes)
{
    private const int BytesInRead = 64 * 1024;

    private long _room = mostBytes;
    private int _leftOut;

    /// <summary>What to note in the job's log, if any upload was left out.</summary>
    public string? Note => _leftOut == 0
        ? null
        : $"Uploads not attached, because they are gone or would pass EmailOptions.MaxAttachmentBytes: {_leftOut}.";

    public async Task AttachAsync(
        MimeMessage mime, IEnumerable<Attachment> uploads, CancellationToken cancellationToken)
    {
        var mixed = new Multipart("mixed");
        foreach (Attachment upload in uploads.DistinctBy(one => (one.Id, one.Id is null ? one : null)))
        {
            if (await ReadAsync(upload, cancellationToken).ConfigureAwait(false) is { } part)
            {
                mixed.Add(part);
            }
            else
            {
                _leftOut++;
            }
        }

        if (mixed.Count > 0)
        {
            mixed.Insert(0, mime.Body!);
            mime.Body = mixed;
        }
    }

    // Only a file that the store has down as this submission's own, since a host's code can put any id in an answer.
    private async Task<MimePart?> ReadAsync(Attachment upload, CancellationToken cancellationToken)
    {
        if (upload is { Id: null, Data: { } data })
        {
            return ToPart(upload, FileName(upload.Name), new MemoryStream(Convert.FromBase64String(data)));
        }

        if (files is null
            || upload.Id is null
            || submission is null
            || upload.Size > _room
            || await files.FindNameAsync(upload.Id, submission, cancellationToken).ConfigureAwait(false) is not { } name
            || await files.OpenAsync(upload.Id, cancellationToken).ConfigureAwait(false) is not { } stored)
        {
            return null;
        }

        var bytes = new MemoryStream();
        await using (stored.ConfigureAwait(false))
        {
            var buffer = new byte[BytesInRead];
            while (bytes.Length <= _room
                && await stored.ReadAsync(buffer, cancellationToken).ConfigureAwait(false) is > 0 and int count)
            {
                bytes.Write(buffer, 0, count);
            }
        }

        return ToPart(upload, name, bytes);
    }

    private MimePart? ToPart(Attachment upload, string name, MemoryStream bytes)
    {
        if (bytes.Length > _room)
        {
            return null;
        }

        _room -= bytes.Length;
        return new MimePart(TypeOf(upload))
        {
            Content = new MimeContent(bytes),
            ContentDisposition = new ContentDisposition(ContentDisposition.Attachment),
            ContentTransferEncoding = ContentEncoding.Base64,
            FileName = name,
        };
    }

    // The name of an inline file is as the responder wrote it.
    private static string FileName(string? given) =>
        string.Concat((given ?? "").Split('/', '\\')[^1].Where(one =>
            char.GetUnicodeCategory(one) is not (UnicodeCategory.Control or UnicodeCategory.Format))) is [_, ..] name
            ? name
            : "file";

    private static ContentType TypeOf(Attachment upload) =>
        ContentType.TryParse(upload.ContentType ?? "", out ContentType? type)
            && type.MediaType is not ("multipart" or "message")
            ? type
            : new ContentType("application", "octet-stream");
}
