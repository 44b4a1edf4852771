namespace FormKit.Submissions;

/// <summary>How a question's answers are summed up.</summary>
public enum SummaryKind
{
    /// <summary>The latest answers, as text.</summary>
    Texts,

    /// <summary>A bar for each choice.</summary>
    Choices,

    /// <summary>A mean, and a bar for each value or range of values.</summary>
    Numbers,

    /// <summary>A bar for each choice, in the order of their average places.</summary>
    Ranking,
}
