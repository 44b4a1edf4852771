namespace FormKit.Records.Storage;

/// <summary>What a commit needs to know, asked at once to save round trips.</summary>
public sealed class CommitReads
{
    /// <summary>The records to read and lock, deleted or not.</summary>
    public IReadOnlyList<RecordAddress> Records { get; init; } = [];

    /// <summary>The claims whose holders to read.</summary>
    public IReadOnlyList<UniqueClaim> Claims { get; init; } = [];

    /// <summary>How many ids to reserve. Some may go unused.</summary>
    public int NewIds { get; init; }
}
