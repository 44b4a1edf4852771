using FormKit.Events;
using FormKit.Formulas;
using FormKit.Json;

namespace FormKit.Webhooks;

/// <summary>A submission at a point that endpoints may want to hear of.</summary>
internal sealed class SubmissionMoment
{
    public const string TypePrefix = "submission.";

    public required SubmissionMomentKind Kind { get; init; }

    public required string SubmissionId { get; init; }

    public required string ResponderId { get; init; }

    public required string Flow { get; init; }

    /// <summary>The flow's label, if it has one.</summary>
    public string? Title { get; init; }

    /// <summary>Gives the responder's IP address. It is asked only for an endpoint that sends it.</summary>
    public Func<string?>? FindIpAddress { get; init; }

    public required string Variant { get; init; }

    public required string RevisionId { get; init; }

    /// <summary>A valid JSON object, without virtual answers. It is copied before the call returns.</summary>
    public required ReadOnlyMemory<byte> Answers { get; init; }

    /// <summary>The flow's top-level questions in order, answered or not.</summary>
    public required IReadOnlyList<QuestionSummary> Questions { get; init; }

    /// <summary>Gives a way to write labels as plain text, with their placeholders filled from some answers.</summary>
    public Func<JsonSlice, Func<string, string>> PlainLabels { get; init; } = _ => label => label;

    /// <summary>The flow's clock, time zone and functions, for an endpoint's condition.</summary>
    public FormulaHost Formulas { get; init; } = FormulaHost.Standalone;

    public required DateTimeOffset OccurredAt { get; init; }

    /// <summary>Whether this commit creates the submission, so that no earlier delivery can be waiting.</summary>
    public bool IsFirst { get; init; }

    public bool IsFinalized => Kind is SubmissionMomentKind.Finalized or SubmissionMomentKind.Edited;

    public string Type => Kind switch
    {
        SubmissionMomentKind.Step => EventTypes.SubmissionStepCompleted,
        SubmissionMomentKind.SavePoint => EventTypes.SubmissionSaved,
        SubmissionMomentKind.Finalized => EventTypes.SubmissionFinalized,
        SubmissionMomentKind.Edited => EventTypes.SubmissionUpdated,
        _ => EventTypes.SubmissionAbandoned,
    };
}
