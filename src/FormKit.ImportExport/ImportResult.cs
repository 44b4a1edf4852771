namespace FormKit.ImportExport;

/// <summary>What an import did.</summary>
public sealed record ImportResult
{
    /// <summary>How it ended.</summary>
    public required ImportStatus Status { get; init; }

    /// <summary>The records or submissions that are new.</summary>
    public long Created { get; init; }

    /// <summary>The rows that were here already. A record is merged, and a submission left as it is.</summary>
    public long Matched { get; init; }

    /// <summary>The bad rows. An import that can keep nothing stops counting at about a thousand problems.</summary>
    public long Rejected { get; init; }

    /// <summary>The first thousand problems.</summary>
    public IReadOnlyList<ImportProblem> Problems { get; init; } = [];

    /// <summary>What was assumed or left out, for a person to check.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
