using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Admin;
using FormKit.Flows;
using FormKit.Tenants;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>One request to the dashboard: who asks, and the addresses that its page links to.</summary>
internal sealed class AdminVisit(HttpContext context)
{
    public const string Done = "done";

    public HttpContext Context => context;

    public string Root { get; } = WebPaths.RootOf(context);

    public AdminCaller Caller { get; } = context.Features.GetRequiredFeature<AdminCaller>();

    /// <summary>Whose dashboard it is, or null for the default tenant's.</summary>
    public string? Tenant => TenantOf(context);

    /// <summary>What the action that led here has done. The address only picks among fixed sentences.</summary>
    public string? Notice =>
        AdminRoutes.Operations.FirstOrDefault(operation => operation.Id == context.Query(Done))?.Done;

    public static string? TenantOf(HttpContext context) =>
        context.Get<TenantContext>().Required is { IsDefault: false } tenant ? tenant.Name : null;

    public static string Part(string name) => Uri.EscapeDataString(name);

    public static string PathOf(FlowRevision flow, string tail = "") => PathOf(flow.Name, flow.Variant, tail);

    public static string PathOf(string flow, string variant, string tail) =>
        $"/flows/{Part(flow)}{tail}{(variant == FlowCatalog.DefaultVariant ? "" : $"?variant={Part(variant)}")}";

    public string Url(string path) => $"{Root}/admin{path}";

    public string? FormUrl(FlowRevision flow) => context.Get<WebPaths>().Find(Pages.FormRoutes.Pattern) is { } root
        ? $"{context.Request.PathBase}{root}/forms{PathOf(flow)["/flows".Length..]}"
        : null;

    /// <summary>
    /// This page with one parameter changed. Any change but of the page's number goes back to the first.
    /// </summary>
    public string With(string name, string? value) => QueryHelpers.AddQueryString(
        context.Request.PathBase + context.Request.Path,
        context.Request.Query
            .Where(one => one.Key != name && one.Key != Done && (one.Key != "page" || name == Done))
            .SelectMany(one => one.Value, (one, text) => KeyValuePair.Create(one.Key, text))
            .Append(new(name, value)));
}
