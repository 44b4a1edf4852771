using System.Text;
using FormKit.AspNetCore.Uploads;
using FormKit.Validation;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace FormKit.AspNetCore.Requests;

/// <summary>
/// Reads a URL-encoded or multipart body. Files go to the store as they arrive, and are never buffered.
/// </summary>
internal sealed class FormBody(HttpContext context, Func<PostedFields, string, ValueTask<bool>> takesFile)
{
    public const int MostFields = 20_000;

    private const int LongestBoundary = 200;

    // Percent-encoding triples a byte, and names and bookkeeping come on top.
    private const int RoomForEncoding = 4;

    private readonly PostedFields _fields = new();
    private readonly UploadOptions _uploads = context.Get<IOptions<WebOptions>>().Value.Uploads;
    private readonly long _mostText =
        (long)context.Get<IOptions<FormValidationOptions>>().Value.MaxAnswerBytes * RoomForEncoding;

    /// <summary>Where the request may be repeated, what makes its files get the same ids each time.</summary>
    public string? RepeatKey { get; init; }

    /// <summary>Gives the id of the submission that the files are sent for, from the fields before them.</summary>
    public Func<PostedFields, Task<string?>>? SentFor { get; init; }

    /// <summary>
    /// Whether a file past the limit is noted and passed over, so that the rest of a page is not lost.
    /// </summary>
    public bool SkipsOversized { get; init; }

    public static bool IsSent(HttpRequest request) =>
        request.MediaType() is "application/x-www-form-urlencoded" or "multipart/form-data";

    public async Task<PostedFields> ReadAsync()
    {
        if (!IsSent(context.Request))
        {
            throw new BadHttpRequestException(
                "Send a URL-encoded or multipart form.",
                StatusCodes.Status415UnsupportedMediaType);
        }

        await (context.Request.MediaType() == "multipart/form-data" ? ReadPartsAsync() : ReadPairsAsync());
        return _fields;
    }

    private async Task ReadPairsAsync()
    {
        ReadOnlyMemory<byte> body = await RequestBody.ReadAsync(context, _mostText);
        foreach (QueryStringEnumerable.EncodedNameValuePair pair in new QueryStringEnumerable(Decode(body)))
        {
            if (!PercentText.IsUtf8(pair.EncodedName) || !PercentText.IsUtf8(pair.EncodedValue))
            {
                throw NotUtf8();
            }

            Add(pair.DecodeName().ToString(), pair.DecodeValue().ToString());
        }
    }

    private async Task ReadPartsAsync()
    {
        RequestBody.Limit(context, _mostText + (_uploads.MaxFileBytes * _uploads.MaxFiles));
        MultipartReader reader = OpenMultipart(context.Request);
        long room = _mostText;
        while (await NextAsync(reader, context.RequestAborted) is { } section)
        {
            if (section.GetContentDispositionHeader() is not { Name.Length: > 0 } header)
            {
                throw Refusals.Bad("Each part of a multipart body needs a Content-Disposition with a name.");
            }

            string name =
                HeaderUtilities.RemoveQuotes(header.Name).ToString().Replace("%22", "\"", StringComparison.Ordinal);
            room -= name.Length;
            if (header.IsFileDisposition())
            {
                string file = HeaderUtilities.RemoveQuotes(
                    header.FileNameStar.HasValue ? header.FileNameStar : header.FileName).ToString();
                await ReadFileAsync(name, file, section.Body);
            }
            else
            {
                ReadOnlyMemory<byte> text = await RequestBody.ReadAsync(
                    section.Body, _mostText, context.RequestAborted);
                room -= text.Length;
                Add(name, Decode(text));
            }

            if (room < 0)
            {
                throw Refusals.TooLarge("The form holds too much text.");
            }
        }
    }

    private async Task ReadFileAsync(string field, string fileName, Stream content)
    {
        if (!await takesFile(_fields, field))
        {
            return;
        }

        if (_fields.Files.Count + _fields.Oversized.Count == _uploads.MaxFiles)
        {
            throw Refusals.TooLarge($"Send at most {_uploads.MaxFiles} files at once.");
        }

        string? repeatKey = RepeatKey is null ? null : $"{RepeatKey}\n{field}\n{_fields.Files.Count}";
        string? sentFor = SentFor is null ? null : await SentFor(_fields);
        try
        {
            Upload upload = await context.Get<UploadWriter>()
                .WriteAsync(fileName, content, repeatKey, sentFor, context.RequestAborted);
            _fields.Files.Add((field, upload));
        }
        catch (BadHttpRequestException error)
            when (SkipsOversized && error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            _fields.Oversized.Add(field);
        }
    }

    public static MultipartReader OpenMultipart(HttpRequest request)
    {
        string boundary =
            HeaderUtilities.RemoveQuotes(MediaTypeHeaderValue.Parse(request.ContentType).Boundary).ToString();
        return boundary.Length is 0 or > LongestBoundary
            ? throw Refusals.Bad("The Content-Type of a multipart body must name its boundary.")
            : new MultipartReader(boundary, request.Body, bufferSize: 32 * 1024);
    }

    public static async Task<MultipartSection?> NextAsync(MultipartReader reader, CancellationToken cancellationToken)
    {
        try
        {
            return await reader.ReadNextSectionAsync(cancellationToken);
        }
        catch (Exception error) when (error is IOException and not BadHttpRequestException or InvalidDataException)
        {
            throw Refusals.Bad("The multipart body is malformed, or ends too early.");
        }
    }

    private static string Decode(ReadOnlyMemory<byte> text) => System.Text.Unicode.Utf8.IsValid(text.Span)
        ? Encoding.UTF8.GetString(text.Span)
        : throw NotUtf8();

    private static BadHttpRequestException NotUtf8() => Refusals.Bad("A form's text must be UTF-8.");

    private void Add(string name, string value) => _fields.Text.Add(
        _fields.Text.Count < MostFields
            ? new(name, value)
            : throw Refusals.TooLarge($"A form may have {MostFields} fields."));
}
