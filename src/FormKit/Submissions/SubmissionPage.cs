namespace FormKit.Submissions;

/// <summary>One page of submissions, the newest first.</summary>
public sealed record SubmissionPage
{
    /// <summary>The submissions on this page.</summary>
    public required IReadOnlyList<Submission> Items { get; init; }

    /// <summary>How many match, on all pages.</summary>
    public required long Total { get; init; }
}
