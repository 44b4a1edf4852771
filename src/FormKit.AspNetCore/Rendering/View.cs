using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging;

namespace FormKit.AspNetCore.Rendering;

/// <summary>A component as a reply. Its model cascades, so that it need not be a public type.</summary>
internal sealed class View(Type component, object model) : IResult
{
    private string? _policy;

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>Where scripts, styles and fonts may come from, besides this host.</summary>
    public IEnumerable<string> TrustedOrigins { get; init; } = [];

    /// <summary>Where a human check's widget loads from. Only these may also be framed.</summary>
    public IReadOnlyList<string> WidgetSources { get; init; } = [];

    /// <summary>
    /// Whether posting may end at another site. Browsers hold a post's redirects to form-action, too.
    /// </summary>
    public bool MayLeave { get; init; }

    /// <summary>The other sites that may frame it.</summary>
    public IEnumerable<string> EmbedOrigins { get; init; } = [];

    /// <summary>Whether the browser may keep it for its Back button. Any other visit asks again.</summary>
    public bool IsKeptForBack { get; init; }

    public static RenderFragment Fragment(Type component, object model) => outer =>
    {
        outer.OpenComponent(0, typeof(CascadingValue<>).MakeGenericType(model.GetType()));
        outer.AddComponentParameter(1, "Value", model);
        outer.AddComponentParameter(2, "IsFixed", true);
        outer.AddComponentParameter(3, "ChildContent", (RenderFragment)(inner =>
        {
            inner.OpenComponent(4, component);
            inner.CloseComponent();
        }));
        outer.CloseComponent();
    };

    public async Task<string> RenderAsync(HttpContext context)
    {
        GiveAddress(context);
        await using var renderer = new HtmlRenderer(context.RequestServices, context.Get<ILoggerFactory>());
        var root = ParameterView.FromDictionary(new Dictionary<string, object?>
        {
            ["Value"] = context,
            ["ChildContent"] = Fragment(component, model),
        });
        return await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<CascadingValue<HttpContext>>(root)).ToHtmlString());
    }

    public async Task ExecuteAsync(HttpContext httpContext) =>
        await SendAsync(httpContext, Encoding.UTF8.GetBytes(await RenderAsync(httpContext)));

    /// <summary>Sends what has been rendered, with the view's status and headers.</summary>
    public async Task SendAsync(HttpContext context, ReadOnlyMemory<byte> html)
    {
        HttpResponse response = context.Response;
        response.StatusCode = Status;
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = _policy ??= WritePolicy();
        if (IsKeptForBack)
        {
            (response.Headers.CacheControl, response.Headers.Pragma) = ("private, no-cache", default);
        }

        response.Headers["Referrer-Policy"] = "same-origin";
        response.ContentLength = html.Length;
        await response.BodyWriter.WriteAsync(html, context.RequestAborted);
    }

    private string WritePolicy()
    {
        string own = string.Join(' ', TrustedOrigins.Prepend("'self'").Concat(WidgetSources));
        string frames = WidgetSources.Count == 0 ? "" : $"frame-src {string.Join(' ', WidgetSources)}; ";
        return $"default-src 'none'; script-src {own}; style-src {own}; img-src 'self' data: https:; font-src {own}; "
            + $"connect-src {own}; {frames}base-uri 'none'; "
            + $"frame-ancestors {string.Join(' ', EmbedOrigins.Prepend("'self'"))}"
            + (MayLeave ? "" : "; form-action 'self'");
    }

    // Where the host has added Razor components, the renderer asks their navigation manager for the address of a form
    // that has no action. It must be told that address first, and only once in a request.
    private static void GiveAddress(HttpContext context)
    {
        if (context.RequestServices.GetService<NavigationManager>() is IHostEnvironmentNavigationManager navigation
            && context.Items.TryAdd(navigation, null))
        {
            HttpRequest request = context.Request;
            HostString host = request.Host.HasValue ? request.Host : new HostString("localhost");
            navigation.Initialize(
                UriHelper.BuildAbsolute(request.Scheme, host, request.PathBase, "/"),
                UriHelper.BuildAbsolute(request.Scheme, host, request.PathBase, request.Path, request.QueryString));
        }
    }
}
