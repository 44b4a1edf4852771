namespace FormKit.Flows;

/// <summary>One page as a responder sees it now. It is safe to send to a browser.</summary>
public sealed record StepView
{
    /// <summary>The page's place among all the flow's pages, from 0. A repeating group is one page.</summary>
    public int Index { get; init; }

    /// <summary>The step's <c>id</c>.</summary>
    public string? Id { get; init; }

    /// <summary>The step's title.</summary>
    public string? Label { get; init; }

    /// <summary>The group's title.</summary>
    public required string GroupLabel { get; init; }

    /// <summary>The page's place among those that this responder sees, from 1.</summary>
    public int Number { get; init; }

    /// <summary>How many pages this responder sees, going by the answers so far.</summary>
    public int Count { get; init; }

    /// <summary>The enabled questions.</summary>
    public required IReadOnlyList<QuestionView> Questions { get; init; }
}
