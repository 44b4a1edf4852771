using FormKit.AspNetCore.Pages.Views;
using FormKit.AspNetCore.Rendering;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;
using FormKit.Submissions;

namespace FormKit.AspNetCore.Pages;

internal static class FormRoutes
{
    public const string Pattern = "/forms/{flow}";

    public static void Map(RouteGroupBuilder routes)
    {
        routes.WithMetadata(Message.Page);
        routes.On("GET", Pattern, ShowAsync);
        routes.On("POST", Pattern, TakeAsync);
    }

    /// <summary>The whole page, or for the script only the form.</summary>
    public static IResult Render(HttpContext context, FormScreen screen) =>
        new View(IsScript(context) ? typeof(FormView) : typeof(FormDocument), screen)
        {
            Status = screen.HasErrors && !IsScript(context) ? StatusCodes.Status400BadRequest : StatusCodes.Status200OK,
            TrustedOrigins = context.Get<IOptions<WebOptions>>().Value.TrustedOrigins,
            MayLeave = screen.Flow.Content is { Redirects.Count: > 0 }
                || screen.Flow.Content.Groups.SelectMany(group => group.Steps).Any(step => step.Redirects?.Count > 0),
        };

    /// <summary>The script cannot follow a redirect to another site, so it is told the address.</summary>
    public static IResult GoTo(HttpContext context, string url) => IsScript(context)
        ? WebJson.Reply(new { Location = url })
        : new SeeOther(url);

    private static bool IsScript(HttpContext context) => context.Request.Headers.ContainsKey(PageFields.ScriptHeader);

    private static async Task<IResult> ShowAsync(HttpContext context)
    {
        var visit = new FormVisit(context, await context.FlowAsync(), WebPaths.RootOf(context));
        if (context.Query(PageFields.Resume) is not { } token
            || visit.Revision.Content.Variables?.External?.ContainsKey(PageFields.Resume) == true)
        {
            return Render(context, await visit.OpenAsync());
        }

        ResponderProgress found =
            await visit.FindAsync(token) ?? throw Refusals.NotFound("This link no longer opens a form.");
        return new SeeOther(visit.Remember(await Endings.RecallAsync(found, context.RequestAborted)));
    }

    private static async Task<IResult> TakeAsync(HttpContext context)
    {
        FlowRevision current = await context.FlowAsync();
        var visit = new FormVisit(context, current, WebPaths.RootOf(context));
        Task<ResponderProgress?>? finding = null;
        Task<ResponderProgress?> FindAsync(PostedFields fields) =>
            finding ??= visit.FindAsync(fields[PageFields.Token]);

        // The token comes before any file, and tells by which revision to judge them.
        PostedFields posted = await new FormBody(context, async (fields, name) =>
            FileAnswers.Find(((await FindAsync(fields))?.Revision ?? current).Flow, name) is not null)
        {
            SkipsOversized = true,
            SentFor = async fields => (await FindAsync(fields))?.Submission!.Id
                ?? ResumeToken.IdIn(await FirstStep.TokenAsync(visit.With(fields))),
        }.ReadAsync();
        ResponderProgress? now = await FindAsync(posted);
        if (now is null && posted[PageFields.Token] is not null)
        {
            throw Refusals.NotFound("This form can no longer be continued. Open it again to begin anew.");
        }

        visit = visit.With(posted);
        now ??= posted[PageFields.Action] == "check" ? null : await visit.FindBegunAsync();
        return await new FormPost(visit, posted, now).AnswerAsync();
    }
}
