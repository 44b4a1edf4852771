using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records.Storage;

namespace FormKit.Testing.Memory;

/// <summary>Holds the database's writer lock from its creation to its disposal.</summary>
internal sealed class MemoryTransaction(InMemoryDatabase database) : StoreTransaction
{
    private readonly List<(NewJob Job, DateTimeOffset Now)> _jobs = [];
    private MemoryRows _rows = database.Rows;
    private bool _disposed;

    public override ValueTask<CommitView> ReadAsync(CommitReads reads, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        long firstId = _rows.LastId + 1;
        _rows = _rows with { LastId = _rows.LastId + reads.NewIds };
        return new(new CommitView
        {
            Records = [.. reads.Records.Select(address => _rows.Find(address)?.Record).OfType<StoredRecord>()],
            Holders = [.. reads.Claims.Select(_rows.HolderOf)],
            NewIds = [.. Enumerable.Range(0, reads.NewIds).Select(offset => firstId + offset)],
        });
    }

    public override ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default) => new(new MemoryQuery(_rows).Select(selection));

    public override ValueTask WriteAsync(CommitWrites writes, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _rows = _rows.With(writes);
        _jobs.AddRange(writes.Jobs.Select(job => (job, writes.Now)));
        return default;
    }

    public override ValueTask CreateIndexAsync(StoredIndex index, CancellationToken cancellationToken = default) =>
        default;

    public override ValueTask DropIndexAsync(string name, CancellationToken cancellationToken = default) => default;

    public override ValueTask CommitAsync()
    {
        // Under the queue's lock, so that whoever sees the records also sees their jobs.
        lock (database.Queue.Gate)
        {
            database.Rows = _rows;
            _jobs.ForEach(one => database.Queue.Add(one.Job, one.Now));
        }

        if (_jobs.Count > 0)
        {
            database.WakeWorkers([.. _jobs.Select(one => LaneKey.Of(one.Job)).Distinct()]);
        }

        return default;
    }

    public override ValueTask DisposeAsync()
    {
        if (!Interlocked.Exchange(ref _disposed, true))
        {
            database.Writer.Release();
        }

        return default;
    }

    internal override ValueTask<long> CountAsync(StoredCondition condition, CancellationToken cancellationToken) =>
        new(new MemoryQuery(_rows).Where(condition).LongCount());

    internal override ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken) => new(new MemoryQuery(_rows).Join(join));

    internal override ValueTask<Savepoint> SaveAsync(CancellationToken cancellationToken)
    {
        (MemoryRows rows, int jobs) = (_rows, _jobs.Count);
        return new(new Savepoint(() => default, UndoAsync));

        ValueTask UndoAsync()
        {
            _rows = rows with { LastId = _rows.LastId };
            _jobs.RemoveRange(jobs, _jobs.Count - jobs);
            return default;
        }
    }

    internal override ValueTask RaiseIdsAsync(long highest, CancellationToken cancellationToken)
    {
        _rows = _rows with { LastId = Math.Max(_rows.LastId, highest) };
        return default;
    }
}
