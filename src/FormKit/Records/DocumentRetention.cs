using FormKit.Jobs.Running;

namespace FormKit.Records;

/// <summary>
/// Removes a reserved table's documents once they are past their time, oldest first and a batch at a time.
/// </summary>
internal abstract class DocumentRetention(TableDefinition table, RecordDatabase database, TimeProvider time) : Chore
{
    private const int BatchSize = 500;

    public override TimeSpan Interval => TimeSpan.FromHours(1);

    /// <summary>Null keeps them for ever.</summary>
    protected abstract TimeSpan? KeepFor { get; }

    // Ids rise with time, so the oldest are found without an index on it.
    public override async Task RunAsync(CancellationToken cancellationToken)
    {
        for (int removed = BatchSize; removed == BatchSize && database.HasStore && KeepFor is { } limit;)
        {
            ChangeSet changes = (
                await database.From(table)
                    .OrderBy(Field.Id)
                    .ToListAsync(BatchSize, 0, cancellationToken)
                    .ConfigureAwait(false))
                .Where(record => time.GetUtcNow() - record.CreatedAt > limit)
                .Aggregate(new ChangeSet(), (set, record) => set.Purge(table, record.ExternalId!));
            removed = changes.Changes.Count;
            if (removed > 0)
            {
                await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
