using FormKit.Jobs;

namespace FormKit.Records.Storage;

/// <summary>Checked changes, to apply in the order of these properties. No list names a record twice.</summary>
public sealed class CommitWrites
{
    /// <summary>The ids of records whose claims are all to be removed.</summary>
    public IReadOnlyList<long> Releases { get; init; } = [];

    /// <summary>
    /// The ids of rows to remove. Their claims stay unless released, since the row may be inserted again.
    /// </summary>
    public IReadOnlyList<long> Deletes { get; init; } = [];

    /// <summary>Rows to overwrite. Their tables and keys are unchanged.</summary>
    public IReadOnlyList<RecordRow> Updates { get; init; } = [];

    /// <summary>Rows to add.</summary>
    public IReadOnlyList<RecordRow> Inserts { get; init; } = [];

    /// <summary>Claims to add, each with its holder's id.</summary>
    public IReadOnlyList<KeyValuePair<UniqueClaim, long>> Claims { get; init; } = [];

    /// <summary>Jobs to add, with ids that rise in this order.</summary>
    public IReadOnlyList<NewJob> Jobs { get; init; } = [];

    /// <summary>The time at which the jobs are created.</summary>
    public required DateTimeOffset Now { get; init; }
}
