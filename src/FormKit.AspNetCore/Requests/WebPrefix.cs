using FormKit.AspNetCore.Tenancy;
using Microsoft.AspNetCore.Routing.Patterns;

namespace FormKit.AspNetCore.Requests;

/// <summary>The path that one of FormKit's routes stands under, with those of the host's enclosing groups.</summary>
internal sealed record WebPrefix(string Path)
{
    // A group tells nobody its whole prefix, so a segment that is taken out again marks where the prefix ends.
    private const string Mark = "/formkit-prefix-end";

    private readonly RoutePattern _pattern = RoutePatternFactory.Parse(Path);

    /// <summary>Whether it has a parameter, which stands for the tenant.</summary>
    public bool NamesTenant => _pattern.Parameters.Count > 0;

    /// <summary>A group for FormKit's own routes, each of which gets its prefix as metadata.</summary>
    public static RouteGroupBuilder Begin(RouteGroupBuilder parent)
    {
        RouteGroupBuilder group = parent.MapGroup(Mark);
        ((IEndpointConventionBuilder)group).Add(endpoint =>
        {
            var route = (RouteEndpointBuilder)endpoint;
            string[] halves = ("/" + route.RoutePattern.RawText!.Trim('/')).Split(Mark);
            route.RoutePattern = RoutePatternFactory.Parse(halves[0] + halves[1]);
            route.DisplayName = route.DisplayName?.Replace(Mark, "", StringComparison.Ordinal);
            route.Metadata.Add(new WebPrefix(halves[0]));
        });

        // The inner catch runs as the tenant, so that a refusal's page can find the flow and its language. The outer one
        // is for what goes wrong while the tenant is found.
        group.Around(Refusals.CatchAsync);
        return RequestTenants.Bind(group).ExcludeFromDescription().Around(Refusals.CatchAsync);
    }

    /// <summary>The path with a value for each parameter.</summary>
    public string Fill(Func<string, string> valueOf)
    {
        return NamesTenant
            ? string.Concat(_pattern.PathSegments.Select(segment => "/" + string.Concat(segment.Parts.Select(TextOf))))
            : Path;

        string TextOf(RoutePatternPart part) => part switch
        {
            RoutePatternParameterPart parameter => Uri.EscapeDataString(valueOf(parameter.Name)),
            RoutePatternSeparatorPart separator => separator.Content,
            _ => ((RoutePatternLiteralPart)part).Content,
        };
    }
}
