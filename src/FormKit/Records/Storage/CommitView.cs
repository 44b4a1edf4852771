namespace FormKit.Records.Storage;

/// <summary>The answer to <see cref="CommitReads"/>.</summary>
public sealed class CommitView
{
    /// <summary>Those of the records that exist, in any order.</summary>
    public required IReadOnlyList<StoredRecord> Records { get; init; }

    /// <summary>For each claim, its holder or null.</summary>
    public required IReadOnlyList<StoredRecord?> Holders { get; init; }

    /// <summary>Rising ids, above that of any record that was ever committed.</summary>
    public required IReadOnlyList<long> NewIds { get; init; }
}
