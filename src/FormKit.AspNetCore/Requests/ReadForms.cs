using System.Text;
using Microsoft.AspNetCore.Http.Features;

namespace FormKit.AspNetCore.Requests;

/// <summary>Gives a request its body back where the host's middleware has read it as a form.</summary>
internal static class ReadForms
{
    public static void Restore(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (context.Features.Get<IFormFeature>()?.Form is not { } form || !FormBody.IsSent(request))
        {
            return;
        }

        if (request.Body.CanSeek)
        {
            request.Body.Position = 0;
            return;
        }

        // Writing the form out again lets one reader, with one set of limits, serve both cases.
        KeyValuePair<string, string>[] fields =
            [.. form.SelectMany(field => field.Value.Select(value => KeyValuePair.Create(field.Key, value ?? "")))];
        HttpContent body = request.MediaType() == "multipart/form-data"
            ? Multipart(fields, form.Files)
            : new FormUrlEncodedContent(fields);
        context.Response.RegisterForDispose(body);
        request.ContentType = body.Headers.ContentType!.ToString();
        request.Body = body.ReadAsStream(context.RequestAborted);
    }

    private static MultipartContent Multipart(KeyValuePair<string, string>[] fields, IFormFileCollection files)
    {
        var body = new MultipartContent("form-data") { HeaderEncodingSelector = (_, _) => Encoding.UTF8 };
        void Add(HttpContent part, string disposition)
        {
            part.Headers.TryAddWithoutValidation("Content-Disposition", disposition);
            body.Add(part);
        }

        foreach ((string name, string value) in fields)
        {
            Add(new ByteArrayContent(Encoding.UTF8.GetBytes(value)), $"form-data; name=\"{Escape(name)}\"");
        }

        foreach (IFormFile file in files)
        {
            Add(
                new StreamContent(file.OpenReadStream()),
                $"form-data; name=\"{Escape(file.Name)}\"; filename*=UTF-8''{Uri.EscapeDataString(file.FileName)}");
        }

        return body;
    }

    // As browsers write a name.
    private static string Escape(string name) => name.Replace("\"", "%22", StringComparison.Ordinal)
        .Replace("\r", "%0D", StringComparison.Ordinal)
        .Replace("\n", "%0A", StringComparison.Ordinal);
}
