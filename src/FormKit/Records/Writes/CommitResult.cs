using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>What became of a write or a change set: all of it is durable, or none of it happened.</summary>
public sealed class CommitResult
{
    private readonly IReadOnlyList<RowChange> _changes = [];

    internal CommitResult(IReadOnlyList<RowChange> changes, IReadOnlyList<StoredRecord?> stored)
    {
        _changes = changes;
        Stored = stored;
    }

    internal CommitResult(IReadOnlyList<WriteProblem> problems)
    {
        Problems = problems;
    }

    /// <summary>Whether it was written.</summary>
    public bool Succeeded => Problems.Count == 0;

    /// <summary>Why it was not: every value that does not fit, or else the first conflict.</summary>
    public IReadOnlyList<WriteProblem> Problems { get; } = [];

    /// <summary>
    /// For each write to a host's table, the record as that write left it; for a purge, as it last stood.
    /// </summary>
    public IReadOnlyList<TableRecord> Records => field ??=
    [
        .. _changes.Zip(Stored).Where(pair => !pair.First.Table.IsReserved)
            .Select(pair => new TableRecord(pair.First.Table, pair.Second!)),
    ];

    /// <summary>The record of the first write.</summary>
    /// <exception cref="InvalidOperationException">Nothing was written. The message gives the problems.</exception>
    public TableRecord Record => Records.Count > 0
        ? Records[0]
        : throw new InvalidOperationException($"No record was written. {string.Join(' ', Problems)}".TrimEnd());

    /// <summary>For each write, reserved ones too, its record. Null for the purge of a missing document.</summary>
    internal IReadOnlyList<StoredRecord?> Stored { get; } = [];
}
