namespace FormKit.AspNetCore.Requests;

/// <summary>The path that one of FormKit's routes stands under, with those of the host's enclosing groups.</summary>
internal sealed record WebPrefix(string Path)
{
    // A group tells nobody its whole prefix, so a segment that is taken out again marks where the prefix ends.
    private const string Mark = "/formkit-prefix-end";

    /// <summary>A group for FormKit's own routes, each of which gets its prefix as metadata.</summary>
    public static RouteGroupBuilder Begin(RouteGroupBuilder parent)
    {
        RouteGroupBuilder group = parent.MapGroup(Mark);
        ((IEndpointConventionBuilder)group).Add(endpoint =>
        {
            var route = (RouteEndpointBuilder)endpoint;
            string[] halves = ("/" + route.RoutePattern.RawText!.Trim('/')).Split(Mark);
            route.RoutePattern = Microsoft.AspNetCore.Routing.Patterns.RoutePatternFactory.Parse(halves[0] + halves[1]);
            route.DisplayName = route.DisplayName?.Replace(Mark, "", StringComparison.Ordinal);
            route.Metadata.Add(new WebPrefix(halves[0]));
        });
        return group.ExcludeFromDescription().Around(Refusals.CatchAsync);
    }
}
