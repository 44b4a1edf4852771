using System.Globalization;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Tenants;
using FormKit.Validation;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// One request to a form: its addresses, its cookie, and the screens that it can show. A post names its submission in
/// a field, so that tabs do not mix; the cookie only tells a plain visit where the responder left off.
/// </summary>
internal sealed record FormVisit(HttpContext Context, FlowRevision Revision, string Root)
{
    private static readonly StepView NothingToAsk = new() { GroupLabel = "", Questions = [], Number = 1, Count = 1 };

    /// <summary>Stands for the submission until it is stored, so that shuffled choices keep their order.</summary>
    public string Seed { get; init; } = FirstStep.NewSeed(Context.Get<TimeProvider>());

    /// <summary>The host's page that holds the form.</summary>
    public string? Return { get; init; }

    public PageMode Mode { get; init; } = ModeOf(Context);

    public FormSessions Sessions => Context.Get<FormSessions>();

    /// <summary>Where the responder stands between posts.</summary>
    public string PageUrl => Return ?? OwnUrl;

    private string OwnPath => $"{Root}/forms/{Uri.EscapeDataString(Revision.Name)}";

    private string OwnUrl => WithQuery(OwnPath);

    private string? RememberedToken => Mode == PageMode.Frame ? null : Context.Request.Cookies[CookieName];

    private int? AskedStep =>
        Context.Query(PageFields.Step) is { } step && step.StartsWith($"{Revision.Name}.", StringComparison.Ordinal)
            ? PageFields.IndexIn(step[(Revision.Name.Length + 1)..])
            : null;

    /// <summary>Each user of a browser has a cookie of their own, at each tenant.</summary>
    public string CookieName => "formkit.form." + FormScreen.Digest(
        (Context.Get<TenantContext>().Required is { IsDefault: false } tenant ? $"{tenant.Name}/" : "")
        + $"{Revision.Name}\n{Revision.Variant}\n{Responders.UserOf(Context) ?? Context.User.Identity?.Name}");

    public KeyValuePair<string, string?>[] Variables =>
    [
        .. (Revision.Content.Variables?.External?.Keys ?? [])
            .SelectMany(name => Context.QueryAll(name).Select(value => KeyValuePair.Create(name, (string?)value))),
    ];

    /// <summary>Whether this is a plain visit to the form's own page, by someone who has not begun it.</summary>
    public bool IsNewcomer => Mode == PageMode.Pages && Return is null
        && Context.Query(PageFields.Done) is null
        && !Context.Request.Headers.ContainsKey(PageFields.ScriptHeader)
        && Variables.Length == 0
        && (Context.Request.Cookies.Count == 0 || RememberedToken is null);

    public FormVisit Embed()
    {
        string[] spent =
            [PageFields.Done, PageFields.Restart, PageFields.Step, .. Variables.Select(variable => variable.Key)];
        QueryString kept = QueryString.Create(
            Context.Request.Query.Where(one => !spent.Contains(one.Key, StringComparer.OrdinalIgnoreCase)));
        return this with { Return = Context.Request.PathBase + Context.Request.Path + kept, Mode = PageMode.Pages };
    }

    public FormVisit With(PostedFields posted) => this with
    {
        Seed = posted[PageFields.Seed] ?? Seed,
        Return = LocalPath.IsSafe(posted[PageFields.Return]) ? posted[PageFields.Return] : null,
    };

    public async Task<StartOptions> StartAsync()
    {
        var link = new PostedFields();
        link.Text.AddRange(Variables!);
        return new StartOptions
        {
            Variant = Revision.Variant,
            Responder = new Responder
            {
                Id = Responders.UserOf(Context) ?? Responders.MakeUp(Seed),
                Culture = CultureOf(null),
            },
            Variables = await Context.Get<AnswerIntake>()
                .FromFieldsAsync(Revision.Flow, link, CultureInfo.InvariantCulture, _ => false, Context.RequestAborted),
        };
    }

    public CultureInfo CultureOf(ResponderProgress? progress) => progress?.Submission is { } stored
        ? Context.Get<Responders>().CultureOf(stored.Culture, progress.Revision.Flow)
        : Context.Get<Responders>().PageCulture(Context, Revision.Flow);

    /// <summary>What a plain visit shows. A link that brings variables begins anew.</summary>
    public async Task<FormScreen> OpenAsync()
    {
        if (Context.Query(PageFields.Done) == Revision.Name)
        {
            return await FindAsync(RememberedToken) is { IsFinished: true } done
                ? Show(await Endings.RecallAsync(done, Context.RequestAborted))
                : Thanks(null);
        }

        if (Variables.Length == 0 && Context.Query(PageFields.Restart) != Revision.Name
            && await FindAsync(RememberedToken) is { IsFinished: false } begun)
        {
            return Show(await TurnBackAsync(begun, AskedStep)) with { Issues = [] };
        }

        ResponderProgress first =
            await Sessions.PeekAsync(Revision.Name, await StartAsync(), cancellationToken: Context.RequestAborted);
        return first.Step is null ? Show(first) : Show(first) with { Issues = [] };
    }

    public async Task<ResponderProgress?> FindAsync(string? token) =>
        token is not null && await Sessions.ResumeAsync(token, Context.RequestAborted) is { } found
            && found.Revision.Name == Revision.Name
            && Responders.MayOpen(Context, found.Submission!)
            ? found
            : null;

    /// <summary>
    /// Shows a step that the responder has passed, as the browser's Back asks for. The submission only returns to that
    /// step when it is sent again.
    /// </summary>
    public async Task<ResponderProgress> TurnBackAsync(ResponderProgress progress, int? page) =>
        page < progress.Submission?.Step
        && await Sessions.At(page).ResumeAsync(progress.Token!, Context.RequestAborted) is
        { Step.Questions.Count: > 0 } earlier
            ? earlier
            : progress;

    /// <summary>The submission that an earlier post of this first step has begun.</summary>
    public async Task<ResponderProgress?> FindBegunAsync() => await FindAsync(await FirstStep.TokenAsync(this));

    /// <summary>Notes where the responder stands, and gives the address that shows it.</summary>
    public string Remember(ResponderProgress? progress)
    {
        if (Mode == PageMode.Frame)
        {
            return PageUrl;
        }

        // An ending may quote answers, so its page needs the token as a step does.
        if (progress is null or { IsFinished: true, Step: null })
        {
            Context.Response.Cookies.Delete(CookieName);
            StartingLink.Forget(this);
        }
        else
        {
            SetCookie(CookieName, progress.Token!);
            StartingLink.Keep(this, progress.Submission!);
        }

        return progress is null or { IsFinished: true } ? DoneUrl(progress) : WithStep(PageUrl, progress.Step);
    }

    public void SetCookie(string name, string value) => Context.Response.Cookies.Append(
        name,
        value,
        new() { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = Context.Request.IsHttps, IsEssential = true });

    public FormScreen Thanks(ResponderProgress? progress) => Screen(progress) with { IsFinished = true };

    public FormScreen Show(ResponderProgress progress)
    {
        if (progress is { IsFinished: true, Step: null })
        {
            return Thanks(progress);
        }

        if (progress.Closure is { } closure)
        {
            return Screen(progress) with { Closure = closure };
        }

        string? token = progress.Token;
        string action = QueryHelpers.AddQueryString(OwnUrl, token is null ? Variables : []);
        return Screen(progress) with
        {
            StepUrl = Mode == PageMode.Pages ? WithStep(PageUrl, progress.Step) : null,
            Step = progress.Step ?? (progress.Status == SubmitStatus.Accepted ? NothingToAsk : null),
            Issues = progress.Issues,
            HumanCheck = token is null && progress.Revision.Content.HumanCheck == true
                ? new HumanCheckPrompt(Context.Get<HumanCheck>().Widget, WithQuery($"{OwnPath}/challenge"))
                : null,
            GivenPasswords = GivenPasswords.In(progress),
            Action = action,
            StepAction = progress.Revision.Flow.Plan.Pages.Length > 1 ? WithStep(action, progress.Step) : null,
            Hidden =
            [
                Forgery.FieldFor(this),
                new(PageFields.Token, token),
                new(PageFields.Version, progress.Submission?.Version.ToString(CultureInfo.InvariantCulture)),
                new(PageFields.Page, progress.Step?.Index.ToString(CultureInfo.InvariantCulture)),
                new(PageFields.Seed, token is null ? Seed : null),
                new(PageFields.Return, Return),
            ],
            ResumeUrl = token is null
                ? null
                : QueryHelpers.AddQueryString(
                    $"{Context.Request.Scheme}://{Context.Request.Host}{(this with { Mode = PageMode.Pages }).OwnUrl}",
                    PageFields.Resume,
                    token),
            RestartUrl = token is null
                ? null
                : QueryHelpers.AddQueryString(
                    PageUrl,
                    [.. StartingLink.VariablesOf(this, progress), new(PageFields.Restart, Revision.Name)]),
        };
    }

    // A frame that was not made by embed.js does not say so, but the browser does.
    private static PageMode ModeOf(HttpContext context) => context.Query(PageFields.Mode) switch
    {
        nameof(PageMode.Inline) => PageMode.Inline,
        nameof(PageMode.Frame) => PageMode.Frame,
        _ when context.Request.Headers["Sec-Fetch-Dest"] == "iframe"
            && context.Request.Headers["Sec-Fetch-Site"] == "cross-site" => PageMode.Frame,
        _ => PageMode.Pages,
    };

    private string WithStep(string url, StepView? step) => step is null
        ? url
        : QueryHelpers.AddQueryString(
            url, PageFields.Step, string.Create(CultureInfo.InvariantCulture, $"{Revision.Name}.{step.Index}"));

    // The thanks are shown once the submission is forgotten, so the address carries its language.
    private string DoneUrl(ResponderProgress? progress) => QueryHelpers.AddQueryString(
        PageUrl,
        new Dictionary<string, string?>
        {
            ["lang"] = CultureOf(progress).Equals(CultureOf(null)) ? null : CultureOf(progress).Name,
            [PageFields.Done] = Revision.Name,
        });

    private string WithQuery(string path) => QueryHelpers.AddQueryString(path, new Dictionary<string, string?>
    {
        ["variant"] = Revision.Variant == FlowCatalog.DefaultVariant ? null : Revision.Variant,
        ["lang"] = Context.Query("lang"),
        [PageFields.Mode] = Mode == PageMode.Pages ? null : Mode.ToString(),
    });

    private FormScreen Screen(ResponderProgress? progress) =>
        new((progress?.Revision ?? Revision).Flow, Revision.Name, Root, CultureOf(progress))
        {
            Mode = Mode,
            Sent = Mode != PageMode.Pages && progress is { IsFinished: true } ? progress : null,
        };
}
