using Fluid;

namespace FormKit.Sites;

/// <summary>Liquid's <c>context</c>. What costs a query or a cookie is fetched only when it is read.</summary>
internal sealed class ContextValue : HashValue
{
    private static readonly string[] Names =
    [
        "params", "exports", "environment", "current_user", "constants", "authenticity_token", "csrf_request_valid",
        "session", "flash", "language", "is_xhr", "page", "layout", "modules", "location", "headers", "cookies",
        "visitor", "useragent", "globals", "post_params", "version",
    ];

    private readonly Visit _visit;

    public ContextValue(Visit visit)
    {
        _visit = visit;
        this["params"] = visit.Params;
        this["exports"] = visit.Exports;
        this["environment"] = Values.Of(visit.Services.Options.Environment);
    }

    /// <summary>Why a member of this name will be empty, if it will.</summary>
    public static string? Lack(string name) => name switch
    {
        "hcaptcha_site_key" => "'context.hcaptcha_site_key' is empty unless the host calls UseHCaptcha. "
            + "The tag 'spam_protection' works with any human check.",
        _ when Names.Contains(name) => null,
        _ => $"FormKit does not offer 'context.{name}', so it is empty.{Text.Spelling.Hint(name, Names)}",
    };

    public override ValueTask<FluidValue> GetIndexAsync(FluidValue index, TemplateContext context) =>
        GetValueAsync(index.Text(), context);

    public override async ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) => name switch
    {
        "current_user" => await _visit.DescribeUserAsync().ConfigureAwait(false),
        "constants" => await _visit.ConstantsAsync().ConfigureAwait(false),
        "authenticity_token" => Values.Of(_visit.Token),
        "session" => new SessionValue(_visit),
        "flash" => _visit.Session.ReadFlash(),
        "language" => Values.Of(_visit.Language),
        "is_xhr" => Values.Of(_visit.Request?.Headers.XRequestedWith.ToString() == "XMLHttpRequest"),
        "page" => Members.GetValueOrDefault(name) ?? (this[name] = Values.Of(_visit.Page?.Describe())),
        "modules" => Values.Hash(
            _visit.Site.Modules.Select(module => (module.Name, (object?)Values.Hash(("version", module.Version))))),
        "layout" => Values.Hash(("metadata", _visit.Rendering.Layout?.Front.Child("metadata") ?? [])),
        "csrf_request_valid" =>
            Values.Of(_visit.Request is { } request && SiteEndpoint.IsTrusted(request, _visit.Session, _visit.Params)),
        "post_params" => Values.Of(_visit.Request?.HttpContext.Items[RequestParams.BodyKey] ?? new HashValue()),
        "version" => Values.Of(typeof(Site).Assembly.GetName().Version),
        "useragent" => VisitorFilters.DescribeAgent($"{_visit.Request?.Headers.UserAgent}"),
        "globals" => Values.Hash(("time_zones", Zones.Describe(_visit.Services.Time.GetUtcNow()))),
        "hcaptcha_site_key" => Values.Of(_visit.Services.Spam.HCaptchaSiteKey),
        "location" => Location(),
        "headers" => Headers(),
        "cookies" => Values.Hash(
            _visit.Request?.Cookies.Where(one => !one.Key.StartsWith(SessionCookie.Name, StringComparison.Ordinal))
            .Select(one => (one.Key, (object?)one.Value)) ?? []),
        "visitor" => Values.Hash(("ip", _visit.Request?.HttpContext.Connection.RemoteIpAddress)),
        _ => this[name],
    };

    private HashValue Location()
    {
        string origin = _visit.Origin;
        string path = $"{_visit.Request?.PathBase + _visit.Request?.Path}";
        string href = $"{path}{_visit.Request?.QueryString}";
        return Values.Hash(
            ("url", origin + href),
            ("host", origin.Split("://")[^1]),
            ("pathname", path),
            ("href", href),
            ("search", RequestParams.FromQuery(_visit.Request)));
    }

    // Named as Rack names them. The cookies stay out, as they hold the session.
    private HashValue Headers() => _visit.Request is not { } request ? new HashValue() : Values.Hash(
    [
        .. request.Headers.Where(one => !one.Key.Equals("Cookie", StringComparison.OrdinalIgnoreCase))
            .Select(one => ($"HTTP_{one.Key.ToUpperInvariant().Replace('-', '_')}", (object?)one.Value.ToString())),
        ("REQUEST_METHOD", request.Method),
        ("PATH_INFO", request.Path.Value),
        ("QUERY_STRING", request.QueryString.Value?.TrimStart('?')),
        ("REQUEST_URI", $"{request.Path}{request.QueryString}"),
        ("SERVER_NAME", request.Host.Host),
    ]);

    private sealed class SessionValue(Visit visit) : HashValue(visit.Session.Fields.Members)
    {
        public override ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) =>
            name == "session_id" ? Values.Of(visit.SessionId) : base.GetValueAsync(name, context);
    }
}
