using System.Globalization;
using FormKit.Flows;
using FormKit.Submissions;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Requests;

/// <summary>Reads a request's path and query. A value that is wrong is refused with 400.</summary>
internal static class RequestValues
{
    public static T Get<T>(this HttpContext context)
        where T : notnull => context.RequestServices.GetRequiredService<T>();

    public static string Route(this HttpContext context, string name) => (string)context.GetRouteValue(name)!;

    public static long RouteId(this HttpContext context) =>
        long.TryParse(context.Route("id"), NumberStyles.None, CultureInfo.InvariantCulture, out long id)
            ? id
            : throw Refusals.NotFound("There is nothing with that id.");

    public static string? Query(this HttpContext context, string name) =>
        context.Request.Query[name] is [.., { Length: > 0 } text] ? Checked(context, name, text) : null;

    /// <summary>Every value that a name has, as a multiple selection gives them.</summary>
    public static IEnumerable<string> QueryAll(this HttpContext context, string name) =>
        context.Request.Query[name].Where(text => text is { Length: > 0 })
            .Select(text => Checked(context, name, text!));

    public static T? Query<T>(this HttpContext context, string name, string expected)
        where T : struct, IParsable<T> => context.Query(name) switch
        {
            null => null,
            var text when T.TryParse(text, CultureInfo.InvariantCulture, out T value) => value,
            _ => throw Refusals.Bad($"'{name}' must be {expected}."),
        };

    public static int Number(this HttpContext context, string name, int usual, int most)
    {
        string expected = string.Create(CultureInfo.InvariantCulture, $"a whole number from 1 to {most:N0}");
        int value = context.Query<int>(name, expected) ?? usual;
        return value >= 1 && value <= most ? value : throw Refusals.Bad($"'{name}' must be {expected}.");
    }

    /// <summary>A moment, which is in UTC unless it says otherwise.</summary>
    public static DateTimeOffset? Moment(this HttpContext context, string name) => context.Query(name) switch
    {
        null => null,
        var text when text.IndexOf('-') == 4
            && DateTimeOffset.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var moment) => moment,
        _ => throw Refusals.Bad($"'{name}' must be an ISO 8601 date or time, such as 2026-03-01T09:00:00Z."),
    };

    public static string Variant(this HttpContext context) => context.Query("variant") ?? FlowCatalog.DefaultVariant;

    /// <summary>The current revision of the path's flow, in the query's variant.</summary>
    public static async Task<FlowRevision> FlowAsync(this HttpContext context) =>
        await context.Get<FlowCatalog>()
            .FindAsync(context.Route("flow"), context.Query("variant"), context.RequestAborted)
        ?? throw NoFlow(context);

    /// <summary>As <see cref="FlowAsync"/>, but a retired variant gives its last revision.</summary>
    public static async Task<FlowRevision> LatestFlowAsync(this HttpContext context) =>
        await context.Get<FlowCatalog>()
            .FindLatestAsync(context.Route("flow"), context.Query("variant"), context.RequestAborted)
        ?? throw NoFlow(context);

    /// <summary>Why a flow is not open to a new responder, or null.</summary>
    public static Task<FormClosure?> ClosureAsync(this HttpContext context, FlowRevision revision) =>
        context.Get<FormService>().FindClosureAsync(revision.Name, revision.Variant, context.RequestAborted);

    private static BadHttpRequestException NoFlow(HttpContext context)
    {
        (string name, string? variant) = (context.Route("flow"), context.Query("variant"));
        return Refusals.NotFound(
            $"No flow '{name}' is published{(variant is null ? "" : $" with the variant '{variant}'")}.");
    }

    private static string Checked(HttpContext context, string name, string text) => text switch
    {
        _ when text.Contains('\0') => throw Refusals.Bad($"'{name}' must not hold U+0000."),
        _ when text.Contains('%') && !IsUtf8(context.Request.QueryString, name) =>
            throw Refusals.Bad($"'{name}' must be percent-encoded UTF-8."),
        _ => text,
    };

    private static bool IsUtf8(QueryString query, string name)
    {
        foreach (QueryStringEnumerable.EncodedNameValuePair pair in new QueryStringEnumerable(query.Value))
        {
            if (pair.DecodeName().Span.Equals(name, StringComparison.OrdinalIgnoreCase)
                && !PercentText.IsUtf8(pair.EncodedValue))
            {
                return false;
            }
        }

        return true;
    }
}
