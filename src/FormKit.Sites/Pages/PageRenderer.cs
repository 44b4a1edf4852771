namespace FormKit.Sites;

/// <summary>Renders a page within its layout, through the cache if the page asks for that.</summary>
internal static class PageRenderer
{
    public static async ValueTask<CachedOutput> RenderAsync(Visit visit, Page page, bool mayCache)
    {
        TimeSpan lifetime = TimeSpan.FromSeconds((double)Values.Of(page.Caching.Value("expire")).Number());
        string? key = mayCache && page.Caching is not null
            ? await page.File.RenderAsync(visit, "dynamic_cache.key", null).ConfigureAwait(false)
            : null;
        if (!mayCache || (key is null && lifetime <= TimeSpan.Zero))
        {
            return new CachedOutput(await WholeAsync().ConfigureAwait(false));
        }

        key ??= $"{visit.Origin}{visit.Request!.PathBase}{visit.Request.Path}{visit.Request.QueryString}";
        bool withLayout = page.Caching.IsTrue("layout");
        CachedOutput output = await visit.Services.Cache
            .GetAsync(
                $"{page.File.Source.Path}\n{visit.Language}\n{key}",
                lifetime,
                visit,
                withLayout ? WholeAsync : ContentAsync,
                isFragment: false)
            .ConfigureAwait(false);
        return withLayout
            ? output
            : new CachedOutput(await WrapAsync(visit, page, output.TextFor(visit)).ConfigureAwait(false));

        async ValueTask<string> WholeAsync() =>
            await WrapAsync(visit, page, await ContentAsync().ConfigureAwait(false)).ConfigureAwait(false);

        async ValueTask<string> ContentAsync()
        {
            visit.Reply.AddHeaders(page.File.Front.Child("response_headers") is { } headers
                ? Values.Of(headers).AsHash()
                : Values.Of(
                    await page.File.RenderAsync(visit, "response_headers", null, Escaping.Json).ConfigureAwait(false))
                        .AsHash());
            if (await page.File.RenderAsync(visit, "redirect_to", null, Escaping.Url)
                .ConfigureAwait(false) is { } target)
            {
                visit.Reply.Redirect(target, Values.Of(page.File.Front.Value("redirect_code")));
                return "";
            }

            string content = await visit.Rendering.RenderAsync(page.File.Body, page.Escaping).ConfigureAwait(false);
            return page.File.IsMarkdown ? SiteMarkdown.OfFile(content) : content;
        }
    }

    private static async ValueTask<string> WrapAsync(Visit visit, Page page, string content)
    {
        SiteFile? layout;
        if (page.File.Front.Keys.FirstOrDefault(key => key is "layout" or "layout_name") is { } setting)
        {
            string? name = await page.File.RenderAsync(visit, setting, null).ConfigureAwait(false);
            layout = name is null or "false" ? null : visit.Site.Get(AppFileKind.Layout, name, page.Format);
        }
        else
        {
            layout = visit.Site.Find(AppFileKind.Layout, visit.Site.DefaultLayout, page.Format);
            layout = (layout?.File.Format ?? "html") == page.Format ? layout : null;
        }

        visit.Rendering.Layout = layout;
        return layout is null || visit.Reply.IsRedirect
            ? content
            : await visit.Rendering.RenderAsync(
                layout.Body, page.Escaping, Values.Hash(("content_for_layout", Values.Safe(content))))
                .ConfigureAwait(false);
    }
}
