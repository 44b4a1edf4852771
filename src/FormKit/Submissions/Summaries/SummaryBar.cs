namespace FormKit.Submissions;

/// <summary>How often a choice, a number or a range of numbers was answered.</summary>
public sealed record SummaryBar
{
    /// <summary>What people call it, as plain text.</summary>
    public required string Label { get; init; }

    /// <summary>The choice's value or the number, as text. Null for a range and for "Other".</summary>
    public string? Value { get; init; }

    /// <summary>How many answers have it.</summary>
    public long Count { get; init; }

    /// <summary>In a ranking, its mean place, where 1 is the first.</summary>
    public double? AveragePlace { get; init; }

    /// <summary>
    /// The JSON of a condition for <see cref="SubmissionQuery.Where"/>, which finds the submissions behind the bar, or
    /// those that ranked the choice first. Null where no condition can say that, as for a key with a dot in it.
    /// </summary>
    public string? Where { get; init; }
}
