using System.Globalization;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.Extensions.Primitives;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// Acts on one posted page. <paramref name="now"/> is null on the first, before which nothing is stored.
/// </summary>
internal sealed class FormPost(FormVisit visit, PostedFields posted, ResponderProgress? now)
{
    private readonly HttpContext _context = visit.Context;
    private readonly CancellationToken _aborted = visit.Context.RequestAborted;
    private readonly Flow _flow = (now?.Revision ?? visit.Revision).Flow;

    public async Task<IResult> AnswerAsync()
    {
        string action = posted[PageFields.Action] ?? "next";
        if (!string.IsNullOrEmpty(posted[PageFields.Trap]))
        {
            return FormRoutes.GoTo(_context, visit.Remember(null));
        }

        if (now is not null
            && (now.IsFinished || posted[PageFields.Version] != now.Submission!.Version.ToString(CultureInfo.InvariantCulture)))
        {
            return action == "check" ? Results.NoContent() : ShowWhereItStands(now);
        }

        bool changedItems = RepeatEdits.TryApply(action, posted);
        AnswerJson answers = await _context.Get<AnswerIntake>()
            .FromFieldsAsync(_flow, posted, visit.CultureOf(now), owner => owner == now?.Submission!.Id, _aborted);
        bool genuine = await IsGenuineAsync();
        if (genuine && action == "back" && now is not null)
        {
            return Arrive(await visit.Sessions.BackAsync(now.Token!, now.Submission!.Version, answers, _aborted), []);
        }

        FormScreen screen = visit.Show(await PreviewAsync(answers)) with { Typed = posted };
        Issue[] oversized = [.. posted.Oversized.Select(field => TooLarge(screen, field))];
        screen = screen with { Issues = [.. oversized, .. screen.Issues.Where(issue => !posted.Oversized.Contains(issue.Field))] };
        FormScreen? again = action switch
        {
            _ when screen.Step is null => screen,
            "check" => KeepTouched(screen),
            _ when changedItems => screen with { Issues = oversized },
            _ when !genuine =>
                screen with { Issues = [], Notice = "This page had expired, or cookies are off. Please send it again." },
            _ => HoldUp(screen),
        };
        return again is null ? Arrive(await MoveOnAsync(answers), screen.Issues) : FormRoutes.Render(_context, again);
    }

    private static BadHttpRequestException Gone() => Refusals.NotFound("This form can no longer be continued.");

    private async Task<bool> IsGenuineAsync()
    {
        // The body has been read as a stream, so the token is handed over as the form.
        string field = _context.Get<IOptions<AntiforgeryOptions>>().Value.FormFieldName;
        _context.Request.Form = new FormCollection(new Dictionary<string, StringValues> { [field] = posted[field] });
        return await _context.Get<IAntiforgery>().IsRequestValidAsync(_context);
    }

    private async Task<ResponderProgress> PreviewAsync(AnswerJson answers) => now is null
        ? await visit.Sessions.PeekAsync(visit.Revision.Name, visit.Start(), answers, _aborted)
        : await visit.Sessions.PreviewAsync(now.Token!, answers, _aborted) ?? throw Gone();

    private FormScreen KeepTouched(FormScreen screen)
    {
        HashSet<string> touched = [.. posted.All(PageFields.Touched)];
        QuestionView[] questions =
            [.. FormScreen.Flatten(screen.Step!.Questions).Where(question => touched.Contains(question.Name))];
        return screen with { Issues = [.. screen.Issues.Where(issue => questions.Any(question => FormField.IsAbout(question, issue)))] };
    }

    // With no script, this is when a responder first meets the questions that their answers have brought up.
    private FormScreen? HoldUp(FormScreen screen)
    {
        HashSet<string> shown = [.. posted.All(PageFields.Shown)];
        QuestionView[] fresh =
        [
            .. FormScreen.Flatten(screen.Step!.Questions).Where(one => one.Name.Length > 0 && !shown.Contains(one.Name)),
        ];
        if (fresh.Length > 0 && shown.Count > 0)
        {
            return screen with
            {
                Issues = [.. screen.Issues.Where(issue => !fresh.Any(question => FormField.IsAbout(question, issue)))],
                Notice = "Your answers have added a question to this page.",
            };
        }

        HashSet<string> seen = [.. posted.All(PageFields.Seen)];
        return screen.HasErrors || screen.Issues.Any(issue => !seen.Contains(FormScreen.Digest(issue))) ? screen : null;
    }

    private async Task<ResponderProgress?> MoveOnAsync(AnswerJson answers)
    {
        ResponderProgress from = now ?? await visit.Sessions.StartAsync(visit.Revision.Name, visit.Start(), _aborted);
        return from is { Token: { } token, IsFinished: false }
            ? await visit.Sessions.AnswerAsync(token, from.Submission!.Version, answers, _aborted)
            : from;
    }

    private IResult Arrive(ResponderProgress? progress, IReadOnlyList<Issue> passed)
    {
        if (progress is not { Status: SubmitStatus.Accepted })
        {
            return (progress ?? throw Gone()).Status == SubmitStatus.Conflict
                ? ShowWhereItStands(progress)
                : FormRoutes.Render(_context, visit.Show(progress));
        }

        string url = visit.Remember(progress);
        Issue[] late = [.. progress.Issues.Where(issue => issue.Severity == Severity.Warning).Except(passed)];
        return progress.Redirect switch
        {
            { NewTab: false } away => FormRoutes.GoTo(_context, away.Url),
            null when late.Length == 0 => FormRoutes.GoTo(_context, url),
            var beside => FormRoutes.Render(
                _context,
                visit.Show(progress) with { Issues = [], Afterthoughts = late, Link = beside?.Url }),
        };
    }

    private IResult ShowWhereItStands(ResponderProgress progress) => FormRoutes.Render(
        _context,
        visit.Show(progress) with
        {
            Issues = [],
            Notice = progress.IsFinished
                ? null
                : "This form has moved on, perhaps in another tab. This is where it stands.",
        });

    private Issue TooLarge(FormScreen screen, string field) => new()
    {
        Field = field,
        Label = FileAnswers.Find(_flow, field)!.Label,
        Code = "file_size",
        Message = screen.Say(
            "must be {0} at most",
            FileSizes.Show(_context.Get<IOptions<WebOptions>>().Value.Uploads.MaxFileBytes)),
    };
}
