namespace FormKit.Records.Storage;

/// <summary>
/// A write transaction, used by one caller at a time. It sees its own writes, and no other transaction may change a
/// record that it has read. Disposing it uncommitted undoes everything, and never throws.
/// </summary>
public abstract class StoreTransaction : IAsyncDisposable
{
    /// <summary>Reads and locks what a commit is about to change, and reserves ids.</summary>
    public abstract ValueTask<CommitView> ReadAsync(CommitReads reads, CancellationToken cancellationToken = default);

    /// <summary>Reads and locks records.</summary>
    public abstract ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default);

    /// <summary>Writes rows, claims and jobs, without keeping the argument.</summary>
    /// <exception cref="StoreException">
    /// With <see cref="StoreFailure.Contention"/>, another transaction took a key or claim since it was read.
    /// </exception>
    public abstract ValueTask WriteAsync(CommitWrites writes, CancellationToken cancellationToken = default);

    /// <summary>Creates an index unless it exists. A store may do without.</summary>
    public abstract ValueTask CreateIndexAsync(StoredIndex index, CancellationToken cancellationToken = default);

    /// <summary>Drops an index, by its <see cref="StoredIndex.Name"/>, if it exists.</summary>
    public abstract ValueTask DropIndexAsync(string name, CancellationToken cancellationToken = default);

    /// <summary>
    /// Returns once the writes are durable, or part of the host's transaction. If jobs were written, workers are woken
    /// when they become visible.
    /// </summary>
    public abstract ValueTask CommitAsync();

    /// <inheritdoc/>
    public abstract ValueTask DisposeAsync();

    /// <summary>Reads records without locking them.</summary>
    internal virtual ValueTask<IReadOnlyList<StoredRecord>> PeekAsync(
        RecordSelection selection,
        CancellationToken cancellationToken) => SelectAsync(selection, cancellationToken);

    internal virtual ValueTask<long> CountAsync(StoredCondition condition, CancellationToken cancellationToken) =>
        throw OnlyOwnStores();

    internal virtual ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken) => throw OnlyOwnStores();

    internal virtual ValueTask<Savepoint> SaveAsync(CancellationToken cancellationToken) => throw OnlyOwnStores();

    /// <summary>Has every id that is given out from now on lie above this one.</summary>
    internal virtual ValueTask RaiseIdsAsync(long highest, CancellationToken cancellationToken) =>
        throw OnlyOwnStores();

    private static NotSupportedException OnlyOwnStores() =>
        new("Only FormKit's own stores can keep imported ids, or hold a transaction open for Liquid.");
}
