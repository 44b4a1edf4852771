using System.Xml.Linq;
using FormKit.AspNetCore;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Requests;
using FormKit.AspNetCore.Uploads;
using FormKit.Records;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Options;
using Microsoft.Net.Http.Headers;

namespace FormKit.Sites;

/// <summary>Takes and serves presigned uploads. It answers as S3 does, since apps' uploaders read that.</summary>
internal sealed class UploadRoutes(
    SigningKey signer,
    UploadLinks links,
    UploadStore store,
    RecordDatabase database,
    IOptions<WebOptions> options)
{
    private const string Xml = "application/xml";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost(UploadLinks.Root, http => AnswerAsync(http, TakeAsync));
        routes.MapMethods($"{UploadLinks.Root}/{{id}}/{{name}}", ["GET", "HEAD"], http => AnswerAsync(http, SendAsync));
    }

    private static async Task AnswerAsync(HttpContext http, Func<HttpContext, Task<IResult>> answer)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        IResult result;
        try
        {
            result = await answer(http).ConfigureAwait(false);
        }
        catch (BadHttpRequestException refusal)
        {
            var error = new XElement("Error", new XElement("Message", refusal.Message));
            result = Results.Text(error.ToString(), Xml, statusCode: refusal.StatusCode);
        }

        await result.ExecuteAsync(http).ConfigureAwait(false);
    }

    private static string? Field(PostedFields fields, string name) => fields.Text.Find(one => one.Key == name).Value;

    private async Task<IResult> TakeAsync(HttpContext http)
    {
        UploadPermit? permit = null;
        PostedFields posted = await new FormBody(http, TakesAsync).ReadAsync().ConfigureAwait(false);
        if (permit is null || posted.Files is not [var (_, upload)])
        {
            throw Refusals.Bad("Send the fields of upload_url_payload, and then one file in the field 'file'.");
        }

        // A file that is refused here gets no address, and the sweep removes it.
        upload = permit.FindFault(upload) is { } fault
            ? throw Refusals.Bad(fault)
            : upload with { Place = permit.Place };
        await database.CommitAsync(
            new ChangeSet().Replace(Upload.Table, upload.Id, upload.Write()), http.RequestAborted)
            .ConfigureAwait(false);

        HttpRequest request = http.Request;
        string root = $"{request.Scheme}://{request.Host}{request.PathBase}{UploadLinks.Root}";
        string url = await links.MakeAsync(root, upload, options.Value.Uploads.OrphanAfter, http.RequestAborted)
            .ConfigureAwait(false);
        http.Response.Headers.Location = url;
        var reply = new XElement(
            "PostResponse",
            new XElement("Location", url),
            new XElement("Key", $"{upload.Id}/{Uri.EscapeDataString(upload.Name)}"),
            new XElement("ETag", $"\"{upload.Sha256}\""));
        return Results.Text(
            reply.ToString(SaveOptions.DisableFormatting), Xml, statusCode: StatusCodes.Status201Created);

        async ValueTask<bool> TakesAsync(PostedFields before, string name)
        {
            if (name != "file" || permit is not null)
            {
                return false;
            }

            permit = await UploadPermit.ReadAsync(
                Field(before, UploadPermit.Field), Field(before, UploadPermit.SignatureField), signer,
                http.RequestAborted)
                .ConfigureAwait(false);
            return permit is not null
                ? true
                : throw new BadHttpRequestException(
                    "The upload's fields are wrong, have expired, or come after the file. Load the page again.",
                    StatusCodes.Status403Forbidden);
        }
    }

    private async Task<IResult> SendAsync(HttpContext http)
    {
        string? id = http.GetRouteValue("id") as string;
        string? grant = http.Request.Query["grant"];
        if (await links.OpenAsync(id, grant, http.RequestAborted).ConfigureAwait(false) is not { } upload
            || await store.OpenAsync(upload.Id, http.RequestAborted).ConfigureAwait(false) is not { } content)
        {
            throw Refusals.NotFound("There is no such file, or its link has expired.");
        }

        // A visitor's file is served from the site's own origin, so it must be able to run nothing.
        bool isMedia = upload.ContentType.Split('/')[0] is "image" or "audio" or "video";
        var disposition = new ContentDispositionHeaderValue(isMedia ? "inline" : "attachment");
        disposition.SetHttpFileName(upload.Name);
        http.Response.Headers.ContentDisposition = disposition.ToString();
        http.Response.Headers.ContentSecurityPolicy = "default-src 'none'; sandbox";
        http.Response.Headers.CacheControl = upload.Place!.IsPublic
            ? "public, max-age=31536000, immutable"
            : "no-store";
        return Results.Stream(content, upload.ContentType, enableRangeProcessing: true);
    }
}
