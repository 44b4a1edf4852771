using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// One request to a form: its addresses, its cookie, and the screens that it can show. A post names its submission in
/// a field, so that tabs do not mix; the cookie only tells a plain visit where the responder left off.
/// </summary>
internal sealed record FormVisit(HttpContext Context, FlowRevision Revision, string Root)
{
    private static readonly StepView NothingToAsk = new() { GroupLabel = "", Questions = [], Number = 1, Count = 1 };

    /// <summary>Makes the responder's id before anything is stored, so that shuffled choices keep their order.</summary>
    public string Seed { get; init; } = RandomNumberGenerator.GetHexString(32);

    /// <summary>The host's page that holds the form.</summary>
    public string? Return { get; init; }

    public FormSessions Sessions => Context.Get<FormSessions>();

    /// <summary>Where the responder stands between posts.</summary>
    public string PageUrl => Return ?? OwnUrl;

    private string OwnPath => $"{Root}/forms/{Uri.EscapeDataString(Revision.Name)}";

    private string OwnUrl => QueryHelpers.AddQueryString(OwnPath, new Dictionary<string, string?>
    {
        ["variant"] = Revision.Variant == FlowCatalog.DefaultVariant ? null : Revision.Variant,
        ["lang"] = Context.Query("lang"),
    });

    private string CookieName => $"formkit.form.{FormScreen.Digest($"{Revision.Name}\n{Revision.Variant}")}";

    private KeyValuePair<string, string?>[] Variables =>
    [
        .. (Revision.Content.Variables?.External?.Keys ?? [])
            .Select(name => KeyValuePair.Create(name, Context.Query(name)))
            .Where(variable => variable.Value is not null),
    ];

    public FormVisit Embed()
    {
        string[] spent = [PageFields.Done, PageFields.Restart, .. Variables.Select(variable => variable.Key)];
        QueryString kept = QueryString.Create(
            Context.Request.Query.Where(one => !spent.Contains(one.Key, StringComparer.OrdinalIgnoreCase)));
        return this with { Return = Context.Request.PathBase + Context.Request.Path + kept };
    }

    public StartOptions Start()
    {
        Responder responder = Context.Get<Responders>().Of(Context, Revision.Flow);
        string madeUp = new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(Seed)).AsSpan(0, 16)).ToString();
        return new StartOptions
        {
            Variant = Revision.Variant,
            Responder = new Responder { Id = responder.Id ?? madeUp, Culture = responder.Culture },
            Variables = Revision.Flow.ReadText(Variables!, CultureInfo.InvariantCulture),
        };
    }

    public CultureInfo CultureOf(ResponderProgress? progress) => progress?.Submission is { } stored
        ? Context.Get<Responders>().CultureOf(stored.Culture)
        : Context.Get<Responders>().Of(Context, Revision.Flow).Culture!;

    /// <summary>What a plain visit shows. A link that brings variables begins anew.</summary>
    public async Task<FormScreen> OpenAsync()
    {
        if (Context.Query(PageFields.Done) == Revision.Name)
        {
            return Thanks();
        }

        if (Variables.Length == 0 && Context.Query(PageFields.Restart) != Revision.Name
            && await FindAsync(Context.Request.Cookies[CookieName]) is { IsFinished: false } begun)
        {
            return Show(begun) with { Issues = [] };
        }

        ResponderProgress first =
            await Sessions.PeekAsync(Revision.Name, Start(), cancellationToken: Context.RequestAborted);
        return first.Step is null ? Show(first) : Show(first) with { Issues = [] };
    }

    public async Task<ResponderProgress?> FindAsync(string? token) =>
        token is not null && await Sessions.ResumeAsync(token, Context.RequestAborted) is { } found
            && found.Revision.Name == Revision.Name
            ? found
            : null;

    /// <summary>Notes where the responder stands, and gives the address that shows it.</summary>
    public string Remember(ResponderProgress? progress)
    {
        if (progress is null or { IsFinished: true })
        {
            Context.Response.Cookies.Delete(CookieName);
            return QueryHelpers.AddQueryString(PageUrl, PageFields.Done, Revision.Name);
        }

        Context.Response.Cookies.Append(
            CookieName,
            progress.Token!,
            new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = Context.Request.IsHttps, IsEssential = true });
        return PageUrl;
    }

    public FormScreen Show(ResponderProgress progress)
    {
        if (progress.IsFinished)
        {
            return Thanks();
        }

        AntiforgeryTokenSet forgery = Context.Get<IAntiforgery>().GetAndStoreTokens(Context);
        string? token = progress.Token;
        return new FormScreen(progress.Revision.Flow, Revision.Name, Root, CultureOf(progress))
        {
            Step = progress.Step ?? (progress.Status == SubmitStatus.Accepted ? NothingToAsk : null),
            Issues = progress.Issues,
            Action = QueryHelpers.AddQueryString(OwnUrl, token is null ? Variables : []),
            Hidden =
            [
                new(forgery.FormFieldName, forgery.RequestToken),
                new(PageFields.Token, token),
                new(PageFields.Version, progress.Submission?.Version.ToString(CultureInfo.InvariantCulture)),
                new(PageFields.Seed, token is null ? Seed : null),
                new(PageFields.Return, Return),
            ],
            ResumeUrl = token is null
                ? null
                : QueryHelpers.AddQueryString(
                    $"{Context.Request.Scheme}://{Context.Request.Host}{OwnUrl}",
                    PageFields.Resume,
                    token),
            RestartUrl = token is null ? null : QueryHelpers.AddQueryString(PageUrl, PageFields.Restart, Revision.Name),
        };
    }

    private FormScreen Thanks() => new(Revision.Flow, Revision.Name, Root, CultureOf(null)) { IsFinished = true };
}
