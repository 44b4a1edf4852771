using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.Sites;

/// <summary>Runs authorization policies. One passes only if it renders <c>true</c>.</summary>
internal static class Authorization
{
    public const string NoReturnSetting = "do_not_add_return_to_to_authorization_policies";

    /// <summary>False if one refuses, and then the reply is its redirect or status.</summary>
    public static async ValueTask<bool> AllowsAsync(
        Visit visit,
        IEnumerable<string> policies,
        HashValue? variables = null)
    {
        foreach (string name in policies)
        {
            SiteFile policy = visit.Site.Get(AppFileKind.Policy, name);
            if ((await visit.Rendering.RenderAsync(policy.Body, Escaping.Html, variables).ConfigureAwait(false))
                .Trim() == "true")
            {
                continue;
            }

            if (await policy.RenderAsync(visit, "flash_alert", variables).ConfigureAwait(false) is { } alert)
            {
                visit.Session.AddFlash("alert", alert);
            }

            if (await policy.RenderAsync(visit, "redirect_to", variables, Escaping.Url)
                .ConfigureAwait(false) is { } target)
            {
                visit.Reply.Redirect(WithReturn(visit, target));
            }
            else
            {
                visit.Reply.SetStatus(
                    (int)(policy.Front.Value("http_status") as long? ?? StatusCodes.Status403Forbidden));
            }

            return false;
        }

        return true;
    }

    private static string WithReturn(Visit visit, string target) =>
        visit.Site.Config.Value(NoReturnSetting) is false && visit.Request is { } request
        && !target.Contains("return_to=", StringComparison.Ordinal)
            ? QueryHelpers.AddQueryString(target, "return_to", $"{request.PathBase}{request.Path}{request.QueryString}")
            : target;
}
