using FormKit.Submissions;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// The variables that a submission's link brought, for starting again. A cookie keeps them, since an answer replaces
/// one that prefilled a question. Without the cookie, those that no question shares are read from the submission.
/// </summary>
internal static class StartingLink
{
    private const int LongestKept = 1200;

    public static void Keep(FormVisit visit, Submission submission)
    {
        if (QueryString.Create(visit.Variables).Value is { Length: > 0 and <= LongestKept } query)
        {
            visit.SetCookie(CookieOf(visit), submission.Id + query);
        }
    }

    public static void Forget(FormVisit visit)
    {
        if (visit.Context.Request.Cookies.ContainsKey(CookieOf(visit)))
        {
            visit.Context.Response.Cookies.Delete(CookieOf(visit));
        }
    }

    public static IEnumerable<KeyValuePair<string, string?>> VariablesOf(FormVisit visit, ResponderProgress progress)
    {
        if (visit.Variables.Length > 0 || progress.Submission is not { } stored)
        {
            return visit.Variables;
        }

        if (visit.Context.Request.Cookies[CookieOf(visit)]?.Split('?', 2) is [var id, var query] && id == stored.Id)
        {
            return QueryHelpers.ParseQuery(query)
                .SelectMany(one => one.Value.Select(value => KeyValuePair.Create(one.Key, value)));
        }

        return progress.Revision.Flow.Fields
            .Where(field => field is { Type: null, IsInput: true } && stored.Answers[field.Key].HasValue)
            .Select(field => KeyValuePair.Create(field.Key, (string?)stored.Answers[field.Key].ToString()));
    }

    private static string CookieOf(FormVisit visit) => visit.CookieName + ".link";
}
