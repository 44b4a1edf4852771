namespace FormKit.Submissions;

/// <summary>What the finalized submissions to a flow say, question by question.</summary>
public sealed record FlowSummary
{
    /// <summary>The flow's name.</summary>
    public required string Flow { get; init; }

    /// <summary>How many submissions were counted.</summary>
    public long Submissions { get; init; }

    /// <summary>The questions of the newest revision in its order, and then those that only older ones have.</summary>
    public IReadOnlyList<AnswerSummary> Questions { get; init; } = [];
}
