using System.Collections.Concurrent;
using Microsoft.AspNetCore.Routing.Patterns;

namespace FormKit.AspNetCore.Requests;

/// <summary>Knows under which prefixes the host has mapped FormKit.</summary>
internal sealed class WebPaths(IServiceProvider services)
{
    private readonly ConcurrentDictionary<(IEndpointRouteBuilder, string), bool> _mapped = [];
    private readonly ConcurrentDictionary<string, string?> _roots = [];

    /// <summary>The path base and prefix of the route that is running.</summary>
    public static string RootOf(HttpContext context) =>
        context.Request.PathBase + RootOf((RouteEndpoint)context.GetEndpoint()!);

    public bool IsFirst(IEndpointRouteBuilder endpoints, string prefix) =>
        _mapped.TryAdd((endpoints, prefix.Trim('/')), true);

    /// <summary>The first prefix under which a route, such as <c>/files/{id}</c>, is mapped.</summary>
    public string? Find(string route) => _roots.GetValueOrDefault(route) ?? (_roots[route] = Search(route));

    private static string RootOf(RouteEndpoint endpoint) => endpoint.Metadata.GetRequiredMetadata<WebPrefix>().Path;

    private string? Search(string route) => services.GetRequiredService<EndpointDataSource>().Endpoints
        .OfType<RouteEndpoint>()
        .Where(
            one => one.Metadata.GetMetadata<WebPrefix>() is not null && TextOf(one.RoutePattern) == RootOf(one) + route)
        .Select(RootOf)
        .FirstOrDefault();

    private static string TextOf(RoutePattern pattern) => "/" + pattern.RawText?.Trim('/');
}
