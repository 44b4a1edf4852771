namespace FormKit.Submissions;

/// <summary>What was answered to one question.</summary>
public sealed record AnswerSummary
{
    /// <summary>Its key, after those of the fieldsets and lists that hold it: <c>kids.age</c>.</summary>
    public required string Key { get; init; }

    /// <summary>Its newest label as plain text, after those of what holds it.</summary>
    public required string Label { get; init; }

    /// <summary>Which of the other properties describe it.</summary>
    public SummaryKind Kind { get; init; }

    /// <summary>The label of the grid whose row it is, or null.</summary>
    public string? Grid { get; init; }

    /// <summary>Whether only earlier revisions have it.</summary>
    public bool IsRemoved { get; init; }

    /// <summary>How many answers it has. Inside a list, each item's counts.</summary>
    public long Answered { get; init; }

    /// <summary>The choices, or the distribution of numbers.</summary>
    public IReadOnlyList<SummaryBar> Bars { get; init; } = [];

    /// <summary>The mean of the numbers, or null where there are none.</summary>
    public double? Mean { get; init; }

    /// <summary>The lowest number.</summary>
    public double? Min { get; init; }

    /// <summary>The highest number.</summary>
    public double? Max { get; init; }

    /// <summary>
    /// The percentage of nines and tens less that of answers up to six. Only a question that has a scale of the whole
    /// numbers from 0 to 10 in every revision has one.
    /// </summary>
    public double? NetPromoterScore { get; init; }

    /// <summary>Up to five answers, from the newest submissions that have one.</summary>
    public IReadOnlyList<SummaryText> Latest { get; init; } = [];
}
