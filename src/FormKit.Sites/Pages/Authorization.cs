using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>Runs authorization policies. One passes only if it renders <c>true</c>.</summary>
internal static class Authorization
{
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
                visit.Reply.Redirect(target);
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
}
