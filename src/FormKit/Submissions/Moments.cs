using System.Runtime.CompilerServices;
using FormKit.Flows;
using FormKit.Webhooks;

namespace FormKit.Submissions;

/// <summary>Describes a submission to the webhook formats.</summary>
internal static class Moments
{
    private static readonly ConditionalWeakTable<Flow, QuestionSummary[]> Questions = [];

    public static SubmissionMoment Of(
        HeldSubmission held,
        SubmissionMomentKind kind,
        TimeProvider time,
        ReadOnlyMemory<byte> answers) =>
        new()
        {
            Kind = kind,
            SubmissionId = held.Submission.Id,
            ResponderId = held.Submission.ResponderId,
            Flow = held.Submission.Flow,
            Variant = held.Submission.Variant,
            RevisionId = held.Submission.RevisionId,
            Answers = answers,
            Questions = Questions.GetValue(held.Revision.Flow, Summarize),
            OccurredAt = time.GetUtcNow(),
            IsFirst = held.Submission.StoredVersion is null,
        };

    private static QuestionSummary[] Summarize(Flow flow) =>
    [
        .. flow.Plan.Questions.Where(question => !question.Field!.IsVirtual).Select(question => new QuestionSummary(
            question.Field!.Key,
            question.Label.Source,
            question.Type.Name(),
            question.Field.Presence is { When: null })),
    ];
}
