using System.Buffers;
using System.Globalization;
using System.Text.Json;
using FormKit.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace FormKit.AspNetCore.Requests;

/// <summary>Reads a body whole, within a limit.</summary>
internal static class RequestBody
{
    private const int Chunk = 4096;

    public static string MediaType(this HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            ? type.MediaType.ToString().ToLowerInvariant()
            : "";

    /// <summary>
    /// Readies a body for reading. It refuses one that says it is too long, and has the server stop one that turns out
    /// to be.
    /// </summary>
    public static void Limit(HttpContext context, long limit)
    {
        if (context.Request.ContentLength > limit)
        {
            throw TooLong(limit);
        }

        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
        {
            size.MaxRequestBodySize = limit;
        }

        ReadForms.Restore(context);
    }

    public static Task<ReadOnlyMemory<byte>> ReadAsync(HttpContext context, long limit)
    {
        Limit(context, limit);
        return ReadAsync(context.Request.Body, limit, context.RequestAborted);
    }

    public static async Task<ReadOnlyMemory<byte>> ReadAsync(
        Stream body,
        long limit,
        CancellationToken cancellationToken)
    {
        var buffer = new ArrayBufferWriter<byte>(Chunk);
        while (await ReadSomeAsync(body, buffer.GetMemory(Chunk / 4), cancellationToken) is > 0 and int count)
        {
            buffer.Advance(count);
            if (buffer.WrittenCount > limit)
            {
                throw TooLong(limit);
            }
        }

        return buffer.WrittenMemory;
    }

    /// <summary>Reads from the client. A failure is the client's, and is never taken for one of the disk.</summary>
    public static async ValueTask<int> ReadSomeAsync(
        Stream body,
        Memory<byte> buffer,
        CancellationToken cancellationToken)
    {
        try
        {
            return await body.ReadAsync(buffer, cancellationToken);
        }
        catch (Exception error) when (error is IOException and not BadHttpRequestException or InvalidDataException)
        {
            throw Refusals.Bad("The body ends too early, or is not what its Content-Type says.");
        }
    }

    /// <summary>Reads a JSON object. An empty body is an empty object.</summary>
    public static async Task<JsonElement> ReadObjectAsync(HttpContext context, long limit, int depth)
    {
        ReadOnlyMemory<byte> body = await ReadAsync(context, limit);
        body = body.Span.StartsWith("\uFEFF"u8) ? body[3..] : body;
        if (body.IsEmpty)
        {
            return JsonElement.Parse("{}");
        }

        if (!System.Text.Unicode.Utf8.IsValid(body.Span))
        {
            throw Refusals.Bad("The body must be JSON in UTF-8.");
        }

        if (JsonGuard.Check(body.Span, depth, handWritten: false) is { } fault)
        {
            throw Refusals.Bad($"The body cannot be read as JSON. {fault}");
        }

        JsonElement json = JsonElement.Parse(body.Span, new JsonDocumentOptions { MaxDepth = depth });
        return json.ValueKind == JsonValueKind.Object ? json : throw Refusals.Bad("The body must be a JSON object.");
    }

    private static BadHttpRequestException TooLong(long limit) =>
        Refusals.TooLarge(string.Create(CultureInfo.InvariantCulture, $"The body is longer than {limit:N0} bytes."));
}
