using FormKit.Flows.Walking;
using FormKit.Records;
using FormKit.Validation;
using FormKit.Webhooks;

namespace FormKit.Submissions;

/// <summary>Moves a submission from page to page, once its token and version have been checked.</summary>
internal sealed class PageTurner(
    SubmissionReader reader,
    SubmissionWriter writer,
    RecordDatabase database,
    TimeProvider time)
{
    public static async Task<ResponderProgress> ShowAsync(
        HeldSubmission held,
        SubmitStatus status,
        CancellationToken cancellationToken)
    {
        WalkResult? shown = held.Submission.Step is null
            ? null
            : await held.WalkAsync(WalkKind.Show, null, cancellationToken).ConfigureAwait(false);
        if (shown is not null && held.Typed is { } typed)
        {
            WalkResult again = await held.WalkAsync(WalkKind.Preview, typed, cancellationToken).ConfigureAwait(false);
            shown = shown with { View = again.View ?? shown.View };
        }

        return Describe(held, status, shown, shown?.Verdict.Issues ?? []);
    }

    public async Task<ResponderProgress> PreviewAsync(
        HeldSubmission held,
        AnswerJson answers,
        CancellationToken cancellationToken)
    {
        WalkResult walk = await held.WalkAsync(WalkKind.Preview, answers, cancellationToken).ConfigureAwait(false);
        UniqueAnswers unique = await UniqueAnswers.FindAsync(held.Submission, walk.Verdict, database, cancellationToken)
            .ConfigureAwait(false);
        return await RefuseAsync(
                held,
                walk,
                new(unique.IsValid ? SubmitStatus.Accepted : SubmitStatus.Invalid, unique.Issues),
                cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Passes the page, or the start where the submission is on none.</summary>
    public async Task<ResponderProgress> ForwardAsync(
        HeldSubmission held,
        AnswerJson? answers,
        CancellationToken cancellationToken)
    {
        WalkResult walk = await held.WalkAsync(WalkKind.Answer, answers, cancellationToken).ConfigureAwait(false);
        SubmissionMomentKind? moment = (walk.NextPage, held.Submission) switch
        {
            (null, { IsFinalized: true }) => SubmissionMomentKind.Edited,
            (null, _) => SubmissionMomentKind.Finalized,
            (_, { IsFinalized: true } or { Step: null }) => null,
            _ => walk.PassedSavePoint ? SubmissionMomentKind.SavePoint : SubmissionMomentKind.Step,
        };
        return await MoveAsync(held, walk, walk.NextPage, moment, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Goes to the page before, storing the typed answers that pass and keeping the others aside.</summary>
    public async Task<ResponderProgress> BackAsync(
        HeldSubmission held,
        AnswerJson? typed,
        CancellationToken cancellationToken)
    {
        HashSet<string> wrong = [];
        if (typed is not null)
        {
            Verdict verdict = (
                await held.WalkAsync(WalkKind.Preview, typed, cancellationToken).ConfigureAwait(false)).Verdict;
            wrong.UnionWith(
                verdict.Issues.Where(issue => issue.Severity == IssueSeverity.Error && issue.Code != "required")
                    .Select(issue => Walker.KeyOf(held.Revision.Flow.Plan, issue.Field)));
        }

        WalkResult walk = await held.WalkAsync(WalkKind.Show, typed, cancellationToken, wrong).ConfigureAwait(false);
        return await MoveAsync(held, walk, walk.PreviousPage ?? held.Submission.Step, null, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Puts a finished submission on its first page again.</summary>
    public async Task<ResponderProgress> ReopenAsync(HeldSubmission held, CancellationToken cancellationToken)
    {
        WalkResult walk = await held.WalkAsync(WalkKind.Show, null, cancellationToken).ConfigureAwait(false);
        return walk.NextPage is null
            ? Describe(held, SubmitStatus.Accepted, null, [])
            : await MoveAsync(held, walk, walk.NextPage, null, cancellationToken).ConfigureAwait(false);
    }

    private static ResponderProgress Describe(
        HeldSubmission held,
        SubmitStatus status,
        WalkResult? walk,
        IReadOnlyList<Issue> issues) =>
        new()
        {
            Status = status,
            Submission = held.Submission.Version > 0 ? held.Submission : null,
            Revision = held.Revision,
            Step = walk?.View,
            Issues = issues,
        };

    // The page stays as it was typed. Where it could not even be read, it is shown as it is stored.
    private static async Task<ResponderProgress> RefuseAsync(
        HeldSubmission held,
        WalkResult walk,
        SaveOutcome outcome,
        CancellationToken cancellationToken) =>
        walk.Verdict.IsReadable
            ? Describe(held, outcome.Status, walk, outcome.Issues)
            : await ShowAsync(held, SubmitStatus.Unreadable, cancellationToken).ConfigureAwait(false) with
            {
                Issues = outcome.Issues,
            };

    private async Task<ResponderProgress> MoveAsync(
        HeldSubmission held,
        WalkResult walk,
        int? page,
        SubmissionMomentKind? moment,
        CancellationToken cancellationToken)
    {
        HeldSubmission next = held.Advance(walk.Verdict, page, time);
        SaveOutcome outcome = await writer.SaveAsync(next, walk.Verdict, moment, null, cancellationToken)
            .ConfigureAwait(false);
        if (outcome.Status is SubmitStatus.Conflict or SubmitStatus.Closed)
        {
            HeldSubmission? current = await reader.FindAsync(held.Submission.Id, cancellationToken)
                .ConfigureAwait(false);

            // The other half of a double click may be what took the last place, and that is a conflict.
            if (outcome.Closure is { } closure && (current ?? held).Submission.Version == held.Submission.Version)
            {
                WalkResult? shown = current is null || !walk.Verdict.IsReadable ? null : walk;
                return Describe(held, SubmitStatus.Closed, shown, outcome.Issues) with { Closure = closure };
            }

            return await ShowAsync(current ?? held, SubmitStatus.Conflict, cancellationToken).ConfigureAwait(false);
        }

        if (outcome.Status != SubmitStatus.Accepted)
        {
            return await RefuseAsync(held, walk, outcome, cancellationToken).ConfigureAwait(false);
        }

        next = next with { Submission = outcome.Stored! };
        ResponderProgress progress = await ShowAsync(next, SubmitStatus.Accepted, cancellationToken)
            .ConfigureAwait(false);
        return progress with { Issues = [.. outcome.Issues, .. progress.Issues], Redirect = walk.Verdict.Redirect };
    }
}
