using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.Sites;

/// <summary>Answers every request that the host's own routes leave.</summary>
internal sealed class SiteEndpoint(SiteServices services, SessionCookie cookie)
{
    /// <summary>Whether a request only reads, or has its session's token.</summary>
    public static bool IsTrusted(HttpRequest request, Session session, HashValue parameters) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method)
        || session.Accepts(parameters["authenticity_token"].TextOrNull() ?? request.Headers["X-CSRF-Token"]);

    public async Task HandleAsync(HttpContext http)
    {
        HttpRequest request = http.Request;
        bool reads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        http.Response.Headers.XContentTypeOptions = "nosniff";
        if (reads && (services.Site.Assets.Serve(http)
            ?? await services.Spam.ServeAsync(http).ConfigureAwait(false)) is { } asset)
        {
            await asset.ExecuteAsync(http).ConfigureAwait(false);
            return;
        }

        if (await ReadParamsAsync(http, reads).ConfigureAwait(false) is not { } parameters)
        {
            return;
        }

        Session session = await cookie.ReadAsync(http).ConfigureAwait(false);
        bool trusted = IsTrusted(request, session, parameters);
        using var visit = new Visit(services, trusted ? session : new Session(), parameters, request);
        try
        {
            CachedOutput output = await AnswerAsync(visit, request, reads).ConfigureAwait(false);
            byte[] body = visit.Reply.IsRedirect || visit.Reply.Status is 204 or 304 ? [] : output.BytesFor(visit);

            // A post without its token may come from another site, so it leaves the visitor's cookie alone.
            if (trusted)
            {
                await cookie.WriteAsync(http, session).ConfigureAwait(false);
            }

            await SendAsync(http, visit, body).ConfigureAwait(false);
        }
        catch (Exception fault) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            services.Log.Failed(fault, visit.Page?.File.Source.Path);
            http.Response.Clear();
            await RefuseAsync(http, StatusCodes.Status500InternalServerError, "Something went wrong.")
                .ConfigureAwait(false);
        }
    }

    private static Task RefuseAsync(HttpContext http, int status, string message)
    {
        http.Response.StatusCode = status;
        http.Response.ContentType = "text/plain; charset=utf-8";
        return http.Response.WriteAsync(message, http.RequestAborted);
    }

    private static async ValueTask<CachedOutput> AnswerAsync(Visit visit, HttpRequest request, bool reads)
    {
        // A form posts to the page that shows it, so that page's policies guard it too.
        bool submits = !reads && visit.Params.Members.ContainsKey(FormTicket.Field);
        string method = (reads || submits, visit.Params["_method"].Text().ToUpperInvariant()) switch
        {
            (true, _) => HttpMethods.Get,
            (_, ("PUT" or "PATCH" or "DELETE") and var asked) when HttpMethods.IsPost(request.Method) => asked,
            _ => request.Method,
        };
        bool wantsJson = request.Headers.Accept.ToString().StartsWith("application/json", StringComparison.Ordinal);
        Page? page = visit.Page = visit.Site.Routes.Find(method, request.Path.Value ?? "", wantsJson, visit.Params);
        if (page is null)
        {
            visit.Reply.SetStatus(StatusCodes.Status404NotFound);
            return await RefusalAsync(visit).ConfigureAwait(false);
        }

        if (reads && visit.Site.Config.IsTrue("redirect_trailing_slash")
            && request.Path.Value is [_, _, ..] and [.., '/'])
        {
            visit.Reply.Redirect(
                $"/{$"{request.PathBase}{request.Path}".Trim('/')}{request.QueryString}",
                Values.Of(StatusCodes.Status301MovedPermanently));
            return new CachedOutput("");
        }

        if (!page.File.IsReadable)
        {
            throw new RenderException(page.File.Source.Path, page.File.Problems.All[0].ToString());
        }

        bool proceeds = await Authorization.AllowsAsync(visit, page.Policies).ConfigureAwait(false)
            && (!submits || await new FormSubmission(visit).RunAsync().ConfigureAwait(false));
        return proceeds
            ? await PageRenderer.RenderAsync(visit, page, mayCache: reads).ConfigureAwait(false)
            : await RefusalAsync(visit).ConfigureAwait(false);
    }

    // An app's own page for a status has that number as its slug.
    private static async ValueTask<CachedOutput> RefusalAsync(Visit visit)
    {
        visit.Page =
            visit.Site.Routes.Find(HttpMethods.Get, $"{visit.Reply.Status}", wantsJson: false, new HashValue());
        return visit.Page is { Pattern: null, Policies: [], File.IsReadable: true } page && !visit.Reply.IsRedirect
            ? await PageRenderer.RenderAsync(visit, page, mayCache: false).ConfigureAwait(false)
            : new CachedOutput(ReasonPhrases.GetReasonPhrase(visit.Reply.Status));
    }

    private static async ValueTask SendAsync(HttpContext http, Visit visit, byte[] body)
    {
        HttpResponse response = http.Response;
        response.StatusCode = visit.Reply.Status;
        response.ContentType = visit.Page?.ContentType ?? "text/plain; charset=utf-8";
        response.Headers.CacheControl = "private, no-cache";
        foreach ((string name, string value) in visit.Reply.Headers)
        {
            response.Headers[name] = name.Equals("Set-Cookie", StringComparison.OrdinalIgnoreCase)
                ? Microsoft.Extensions.Primitives.StringValues.Concat(response.Headers.SetCookie, value)
                : value;
        }

        if (body.Length > 0)
        {
            response.ContentLength = body.Length;
            await response.Body.WriteAsync(body, http.RequestAborted).ConfigureAwait(false);
        }
    }

    private async ValueTask<HashValue?> ReadParamsAsync(HttpContext http, bool reads)
    {
        try
        {
            HashValue parameters = RequestParams.FromQuery(http.Request);
            if (!reads)
            {
                if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
                {
                    limit.MaxRequestBodySize = services.Options.MaxRequestBytes;
                }

                var body = new HashValue();
                await RequestParams.AddBodyAsync(body, http.Request, http.RequestAborted).ConfigureAwait(false);
                http.Items[RequestParams.BodyKey] = body;
                RequestParams.Merge(parameters, body);
            }

            return parameters;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            int status = (fault as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            await RefuseAsync(http, status, fault.Message).ConfigureAwait(false);
            return null;
        }
    }
}
