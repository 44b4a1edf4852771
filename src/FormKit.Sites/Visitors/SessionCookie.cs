using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace FormKit.Sites;

/// <summary>
/// Keeps sessions with ASP.NET's cookie authentication. The scheme is not registered with the host, so that it can
/// neither become the default, making a site's users the host's, nor displace the host's only scheme as the default.
/// </summary>
internal sealed class SessionCookie(
    IOptionsMonitor<CookieAuthenticationOptions> options, ILoggerFactory loggers, EndedSessions ended)
{
    public const string Name = "formkit.site";

    private const string Claim = "session";

    private static readonly AuthenticationScheme Scheme = new(Name, null, typeof(CookieAuthenticationHandler));

    /// <summary>
    /// Refuses an ended session's cookie. It is not renewed either, or it would outlive the note of its end.
    /// </summary>
    public static void RefuseEnded(CookieAuthenticationEvents events, EndedSessions ended)
    {
        async Task<bool> IsEndedAsync(ClaimsPrincipal? principal) => principal?.FindFirst(Claim) is { } claim
            && new Session(claim.Value) is { User: not null, Secrets.SessionId: var id }
            && await ended.ContainsAsync(id, CancellationToken.None).ConfigureAwait(false);

        events.OnCheckSlidingExpiration = async context =>
            context.ShouldRenew = context.ShouldRenew && !await IsEndedAsync(context.Principal).ConfigureAwait(false);
        events.OnValidatePrincipal = async context =>
            context.Principal = await IsEndedAsync(context.Principal).ConfigureAwait(false) ? null : context.Principal;
    }

    public async ValueTask<Session> ReadAsync(HttpContext http)
    {
        if (!http.Request.Cookies.ContainsKey(Name))
        {
            return new Session();
        }

        CookieAuthenticationHandler handler = await HandlerAsync(http).ConfigureAwait(false);
        AuthenticateResult result = await handler.AuthenticateAsync().ConfigureAwait(false);
        return result.Principal?.FindFirst(Claim) is { } claim ? new Session(claim.Value) : new Session();
    }

    public async ValueTask WriteAsync(HttpContext http, Session session)
    {
        if (session.Left is { } left)
        {
            await ended.AddAsync(left, options.Get(Name).ExpireTimeSpan).ConfigureAwait(false);
        }

        if (session.Changes > 0)
        {
            CookieAuthenticationHandler handler = await HandlerAsync(http).ConfigureAwait(false);
            await handler.SignInAsync(
                new ClaimsPrincipal(new ClaimsIdentity([new Claim(Claim, session.ToJson())], Name)),
                new AuthenticationProperties { IsPersistent = session.User is not null }).ConfigureAwait(false);
        }
    }

    // One for each request, or its renewal of the old cookie would overwrite the new.
    private async ValueTask<CookieAuthenticationHandler> HandlerAsync(HttpContext http)
    {
        if (http.Items[Scheme] is not CookieAuthenticationHandler handler)
        {
            http.Items[Scheme] = handler = new CookieAuthenticationHandler(options, loggers, UrlEncoder.Default);
            await handler.InitializeAsync(Scheme, http).ConfigureAwait(false);
        }

        return handler;
    }
}
