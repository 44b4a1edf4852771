using System.Globalization;
using FormKit.AspNetCore.HumanChecks;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// Acts on one posted page. <paramref name="now"/> is null on the first, before which nothing is stored.
/// </summary>
internal sealed class FormPost(FormVisit visit, PostedFields posted, ResponderProgress? now)
{
    private readonly HttpContext _context = visit.Context;
    private readonly CancellationToken _aborted = visit.Context.RequestAborted;
    private readonly Flow _flow = (now?.Revision ?? visit.Revision).Flow;

    // The posted step is an earlier one than the submission's where the browser's Back has shown it.
    private readonly FormSessions _sessions = visit.Sessions.At(PageFields.IndexIn(posted[PageFields.Page]));

    public async Task<IResult> AnswerAsync()
    {
        string action = posted[PageFields.Action] ?? "next";
        if (!string.IsNullOrEmpty(posted[PageFields.Trap]))
        {
            string done = visit.Remember(null);
            return visit.Mode == PageMode.Pages
                ? FormRoutes.GoTo(_context, done)
                : FormRoutes.Render(_context, visit.Thanks(null));
        }

        bool isLate = now is not null && (now.IsFinished || !IsShownFrom(now.Submission!.Version));
        if (isLate && action == "check")
        {
            return Results.NoContent();
        }

        bool changedItems = RepeatEdits.TryApply(action, posted);
        AnswerJson answers = await ReadAnswersAsync(now);
        if (isLate && await FindResentAsync(now!) is { } resent)
        {
            return await ArriveAsync(resent, []);
        }

        // Only the tab that began a submission has its first step without a token, and has gone back to change it.
        if (isLate && (now!.IsFinished || posted[PageFields.Token] is not null))
        {
            return await ShowWhereItStandsAsync(now);
        }

        bool genuine = await Forgery.IsGenuineAsync(visit, posted);
        if (genuine && action == "back" && now is not null)
        {
            return await ArriveAsync(
                await _sessions.BackAsync(now.Token!, now.Submission!.Version, answers, _aborted),
                []);
        }

        FormScreen screen = OtherChoice.Check(visit.Show(await PreviewAsync(answers)) with { Typed = posted });
        Issue[] oversized =
            screen.Closure is null ? [.. posted.Oversized.Select(field => TooLarge(screen, field))] : [];
        screen = screen with
        {
            Issues = [.. oversized, .. screen.Issues.Where(issue => !posted.Oversized.Contains(issue.Field))],
        };
        FormScreen? again = action switch
        {
            _ when screen.Step is null => screen,
            "check" => KeepTouched(screen),
            _ when changedItems => screen with { Issues = oversized },
            _ when !genuine => screen with
            {
                Issues = [],
                Notice = "page.expired",
            },
            _ => HoldUp(screen),
        };
        if (again is null && now is null && !await PassesHumanCheckAsync())
        {
            again = screen with { Notice = HumanGate.Notice };
        }

        if (again is null)
        {
            return await ArriveAsync(await MoveOnAsync(answers), screen.Issues);
        }

        // The other half of a double click may meanwhile have finished, or taken a unique answer or the last place.
        return action == "next" && await FindLatestAsync() is { IsFinished: true } twin
            ? await CatchUpAsync(twin)
            : FormRoutes.Render(_context, again);
    }

    private static BadHttpRequestException Gone() => Refusals.NotFound("This form can no longer be continued.");

    private async Task<ResponderProgress?> FindLatestAsync() =>
        now is null ? await visit.FindBegunAsync() : await visit.Sessions.ResumeAsync(now.Token!, _aborted);

    private bool IsShownFrom(long version) => posted[PageFields.Token] is null
        ? version == FirstStep.Version
        : posted[PageFields.Version] == version.ToString(CultureInfo.InvariantCulture);

    private Task<AnswerJson> ReadAnswersAsync(ResponderProgress? progress) =>
        _context.Get<AnswerIntake>().FromFieldsAsync(
            _flow,
            posted,
            visit.CultureOf(progress),
            owner => owner == progress?.Submission!.Id,
            _aborted);

    private async Task<bool> PassesHumanCheckAsync() =>
        visit.Revision.Content.HumanCheck != true
        || await HumanGate.PassesAsync(
            _context, visit.Revision, HumanGate.ProofIn(_context, posted), await FirstStep.TokenAsync(visit));

    private async Task<ResponderProgress> PreviewAsync(AnswerJson answers) => now is null
        ? await visit.Sessions.PeekAsync(visit.Revision.Name, await visit.StartAsync(), answers, _aborted)
        : await _sessions.PreviewAsync(now.Token!, answers, _aborted) ?? throw Gone();

    private FormScreen KeepTouched(FormScreen screen)
    {
        HashSet<string> touched = [.. posted.All(PageFields.Touched)];
        QuestionView[] questions =
        [
            .. FormScreen.Flatten(screen.Step!.Questions).Where(question => touched.Contains(question.Name)),
        ];
        return screen with
        {
            Issues = [.. screen.Issues.Where(issue => questions.Any(question => FormField.IsAbout(question, issue)))],
        };
    }

    // With no script, this is when a responder first meets the questions that their answers have brought up.
    private FormScreen? HoldUp(FormScreen screen)
    {
        HashSet<string> shown = [.. posted.All(PageFields.Shown)];
        QuestionView[] fresh =
        [
            .. FormScreen.Flatten(screen.Step!.Questions)
                .Where(one => one.Name.Length > 0 && !shown.Contains(one.Name)),
        ];
        if (fresh.Length > 0 && shown.Count > 0)
        {
            return screen with
            {
                Issues = [.. screen.Issues.Where(issue => !fresh.Any(question => FormField.IsAbout(question, issue)))],
                Notice = "page.question_added",
            };
        }

        HashSet<string> seen = [.. posted.All(PageFields.Seen)];
        return screen.HasErrors || screen.Issues.Any(issue => !seen.Contains(FormScreen.Digest(issue))) ? screen : null;
    }

    private async Task<ResponderProgress?> MoveOnAsync(AnswerJson answers)
    {
        ResponderProgress from = now ?? await visit.Sessions.StartAsync(
            visit.Revision.Name,
            await visit.StartAsync() with { Token = await FirstStep.TokenAsync(visit) },
            _aborted);
        return from is { Token: { } token, IsFinished: false }
            ? await _sessions.AnswerAsync(token, now?.Submission!.Version ?? FirstStep.Version, answers, _aborted)
            : from;
    }

    private async Task<IResult> ArriveAsync(ResponderProgress? progress, IReadOnlyList<Issue> passed)
    {
        if (progress is not { Status: SubmitStatus.Accepted })
        {
            return (progress ?? throw Gone()).Status == SubmitStatus.Conflict
                ? await CatchUpAsync(progress)
                : FormRoutes.Render(_context, visit.Show(progress));
        }

        if (!progress.IsFinished && progress.Step.IsEnding(_flow))
        {
            progress = await PassEndingAsync(progress);
            if (!progress.IsFinished)
            {
                return FormRoutes.Render(_context, visit.Show(progress));
            }
        }

        progress = await Endings.RecallAsync(progress, _aborted);
        string url = visit.Remember(progress);
        Issue[] late = [.. progress.Issues.Where(issue => issue.Severity == IssueSeverity.Warning).Except(passed)];
        bool mayLeave = visit.Mode == PageMode.Pages;
        return progress.Redirect switch
        {
            // An ending is there to be read, so its redirect becomes a link.
            { NewTab: false } away when mayLeave && progress.Step is null => FormRoutes.GoTo(_context, away.Url),
            null when mayLeave && late.Length == 0 => FormRoutes.GoTo(_context, url),
            var beside => FormRoutes.Render(
                _context,
                visit.Show(progress) with { Issues = [], Afterthoughts = late, Link = beside?.Url }),
        };
    }

    private async Task<ResponderProgress> PassEndingAsync(ResponderProgress before)
    {
        ResponderProgress after =
            await visit.Sessions.AnswerAsync(before.Token!, before.Submission!.Version, "{}", _aborted) ?? throw Gone();
        return after with
        {
            Issues = [.. before.Issues.Union(after.Issues)],
            Redirect = after.Redirect ?? before.Redirect,
        };
    }

    // For a post from a page that the submission has left.
    private async Task<IResult> CatchUpAsync(ResponderProgress progress) => await FindResentAsync(progress) is { } first
        ? await ArriveAsync(first, [])
        : await ShowWhereItStandsAsync(progress);

    private async Task<ResponderProgress?> FindResentAsync(ResponderProgress progress) =>
        posted[PageFields.Action] is null or "next" && posted.Oversized.Count == 0
            ? await Resend.RecogniseAsync(visit, progress, posted, await ReadAnswersAsync(progress))
            : null;

    private async Task<IResult> ShowWhereItStandsAsync(ResponderProgress progress)
    {
        progress = await Endings.RecallAsync(progress, _aborted);
        visit.Remember(progress);
        return FormRoutes.Render(
            _context,
            visit.Show(progress) with
            {
                Issues = [],
                Notice = progress.IsFinished ? "page.already_sent" : "page.moved_on",
            });
    }

    private Issue TooLarge(FormScreen screen, string field) => new()
    {
        Field = field,
        Label = FileAnswers.Find(_flow, field)!.Label,
        Code = "file_size",
        Message = screen.Words.TooLarge(_context.Get<IOptions<WebOptions>>().Value.Uploads.MaxFileBytes),
    };
}
