using Microsoft.AspNetCore.Antiforgery;
using Microsoft.Extensions.Primitives;

namespace FormKit.AspNetCore.Pages;

/// <summary>Tells the posts of FormKit's own pages from those that another site makes a browser send.</summary>
internal static class Forgery
{
    /// <summary>The hidden field that proves a post. A frame has none, since it needs a cookie.</summary>
    public static KeyValuePair<string, string?> FieldFor(FormVisit visit)
    {
        if (visit.Mode == PageMode.Frame)
        {
            return new("", null);
        }

        // ASP.NET forbids caching in its own words, and logs a warning where it finds FormKit's.
        IHeaderDictionary headers = visit.Context.Response.Headers;
        if (headers.CacheControl == "no-store" && !visit.Context.Response.HasStarted)
        {
            headers.CacheControl = default;
        }

        AntiforgeryTokenSet tokens = visit.Context.Get<IAntiforgery>().GetAndStoreTokens(visit.Context);
        return new(tokens.FormFieldName, tokens.RequestToken);
    }

    public static async Task<bool> IsGenuineAsync(FormVisit visit, PostedFields posted)
    {
        HttpContext context = visit.Context;
        if (visit.Mode == PageMode.Frame)
        {
            return IsFromOwnOrigin(context.Request);
        }

        // The body has been read as a stream, so the token is handed over as the form.
        string field = context.Get<IOptions<AntiforgeryOptions>>().Value.FormFieldName;
        context.Request.Form = new FormCollection(new Dictionary<string, StringValues> { [field] = posted[field] });
        return await context.Get<IAntiforgery>().IsRequestValidAsync(context);
    }

    // No page can set either header. Browsers send the first only over HTTPS, but it holds behind a proxy too.
    private static bool IsFromOwnOrigin(HttpRequest request) => request.Headers["Sec-Fetch-Site"] is [{ } site]
        ? site == "same-origin"
        : Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out Uri? origin)
            && origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
}
