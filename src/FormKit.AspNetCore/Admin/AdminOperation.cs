using System.Text.Json.Nodes;
using FormKit.AspNetCore.Access;

namespace FormKit.AspNetCore.Admin;

/// <summary>
/// One admin action. Its route, its permission, its OpenAPI entry and its dashboard button all come from here.
/// </summary>
internal sealed record AdminOperation(
    string Method,
    string Path,
    string Permission,
    string Summary,
    Type Reply,
    Func<HttpContext, Task<object?>> Run)
{
    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>The names of its query parameters.</summary>
    public string[] Query { get; init; } = [];

    /// <summary>The JSON Schema of its body.</summary>
    public Func<JsonNode>? Body { get; init; }

    /// <summary>Whether a reply says that the work was refused, which makes its status 422.</summary>
    public Func<object, bool>? Failed { get; init; }

    /// <summary>What the dashboard says once it is done.</summary>
    public string Done { get; init; } = "Done.";

    public string Id => $"{Method}{Path}".ToLowerInvariant().Replace('/', '-').Replace("{", "").Replace("}", "");

    /// <param name="route">The method and path, such as <c>GET /flows</c>.</param>
    /// <param name="permission">What the caller needs.</param>
    /// <param name="summary">What it does.</param>
    /// <param name="run">Gives the reply, or null where the path names nothing.</param>
    public static AdminOperation Of<T>(string route, string permission, string summary, Func<HttpContext, Task<T?>> run)
        where T : class =>
        new(
            route.Split(' ')[0],
            route.Split(' ')[1],
            permission,
            summary,
            typeof(T),
            async context => await run(context));

    /// <summary>An action that only says whether the path named anything.</summary>
    public static AdminOperation Act(
        string route,
        string permission,
        string summary,
        Func<HttpContext, Task<bool>> run) =>
        Of(route, permission, summary, async context => await run(context) ? new { Ok = true } : null);

    public async Task<IResult> ReplyAsync(HttpContext context)
    {
        object shown = await Run(context) switch
        {
            null => throw Refusals.NotFound("There is nothing with that name or id."),
            IRestrictedReply reply when !AdminCaller.Of(context).Can(reply.Permission) => reply.Receipt,
            Listing<ReceivedReply> list when !AdminCaller.Of(context).IsHost =>
                list.Select(one => one.WithoutHostErrors()),
            var reply => reply,
        };
        return WebJson.Reply(shown, Failed?.Invoke(shown) == true ? StatusCodes.Status422UnprocessableEntity : Status);
    }
}
