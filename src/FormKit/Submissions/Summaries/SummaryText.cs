namespace FormKit.Submissions;

/// <summary>One of a question's latest answers.</summary>
public sealed record SummaryText
{
    /// <summary>The id of the submission that has it.</summary>
    public required string SubmissionId { get; init; }

    /// <summary>When that submission was begun.</summary>
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>The answer in words, cut short after 500 characters.</summary>
    public required string Text { get; init; }
}
