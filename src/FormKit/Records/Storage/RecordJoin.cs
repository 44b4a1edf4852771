namespace FormKit.Records.Storage;

/// <summary>Asks, for each of many parents, for the records whose field holds one of the parent's keys.</summary>
public sealed class RecordJoin
{
    /// <summary>Each parent's distinct keys: longs for a number field, and strings for a text or list field.</summary>
    public required IReadOnlyList<IReadOnlyList<object>> Parents { get; init; }

    /// <summary>
    /// The field that equals a key or, if it is a list, holds one. A record counts once for a parent.
    /// </summary>
    public required StoredField Field { get; init; }

    /// <summary>What else the records must meet.</summary>
    public required StoredCondition Condition { get; init; }

    /// <summary>
    /// The order within a parent. If empty: by the position of the first key matched, and then by id.
    /// </summary>
    public IReadOnlyList<StoredSort> Sorts { get; init; } = [];

    /// <summary>The most records for one parent, or null for all.</summary>
    public int? Limit { get; init; }
}
