using FormKit.Jobs.Storage;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// The store as it is seen from inside one transaction that spans many calls. Reads see that transaction's writes, and
/// each transaction that is begun here is a part of it that can be undone alone.
/// </summary>
internal sealed class SpanningStore(RecordStore adapter, StoreTransaction whole) : RecordStore
{
    // Work that the caller started and did not wait for may arrive at any time, but a connection serves one at a time.
    private readonly Lock _gate = new();
    private Task _latest = Task.CompletedTask;
    private volatile bool _ended;

    // A statement that fails may end the database's transaction, until a part that holds it is undone.
    private volatile bool _failed;

    public bool IsOpen => !_ended;

    public override JobStore Jobs => adapter.Jobs;

    public override bool SupportsTenants => adapter.SupportsTenants;

    internal override CommitFailures Failures => adapter.Failures;

    public override async ValueTask<StoreTransaction> BeginAsync(
        TransactionRequest request,
        CancellationToken cancellationToken = default) =>
        new Part(this, await InTurnAsync(one => one.SaveAsync(cancellationToken)).ConfigureAwait(false));

    public override ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default) =>
        InTurnAsync(one => one.PeekAsync(selection, cancellationToken));

    public override ValueTask<long> CountAsync(
        StoredCondition condition,
        CancellationToken cancellationToken = default) =>
        InTurnAsync(one => one.CountAsync(condition, cancellationToken));

    public override ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken = default) => InTurnAsync(one => one.JoinAsync(join, cancellationToken));

    public override async ValueTask<StoredRecord?> FindHolderAsync(
        UniqueClaim claim,
        CancellationToken cancellationToken = default) =>
        (await InTurnAsync(one => one.ReadAsync(new CommitReads { Claims = [claim] }, cancellationToken))
            .ConfigureAwait(false)).Holders[0];

    /// <summary>Refuses further calls, waits for the last, and says whether the transaction can still commit.</summary>
    public async Task<bool> EndAsync()
    {
        lock (_gate)
        {
            _ended = true;
        }

        await _latest.ConfigureAwait(false);
        return !_failed;
    }

    internal override DocumentTesting CanRun(DocumentTest test) => adapter.CanRun(test);

    private async ValueTask InTurnAsync(Func<StoreTransaction, ValueTask> call) => await InTurnAsync(async one =>
    {
        await call(one).ConfigureAwait(false);
        return true;
    }).ConfigureAwait(false);

    private async ValueTask<T> InTurnAsync<T>(Func<StoreTransaction, ValueTask<T>> call)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task before;
        lock (_gate)
        {
            before = _ended ? throw new InvalidOperationException("The transaction has ended.") : _latest;
            _latest = turn.Task;
        }

        try
        {
            await before.ConfigureAwait(false);
            return _failed
                ? throw new InvalidOperationException("The database failed earlier in this transaction.")
                : await call(whole).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is StoreException or OperationCanceledException)
        {
            _failed = true;
            throw;
        }
        finally
        {
            turn.SetResult();
        }
    }

    private sealed class Part(SpanningStore store, Savepoint start) : StoreTransaction
    {
        private bool _isSettled;

        public override ValueTask<CommitView> ReadAsync(
            CommitReads reads,
            CancellationToken cancellationToken = default) =>
            store.InTurnAsync(one => one.ReadAsync(reads, cancellationToken));

        public override ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
            RecordSelection selection,
            CancellationToken cancellationToken = default) =>
            store.InTurnAsync(one => one.SelectAsync(selection, cancellationToken));

        public override ValueTask WriteAsync(CommitWrites writes, CancellationToken cancellationToken = default) =>
            store.InTurnAsync(one => one.WriteAsync(writes, cancellationToken));

        public override ValueTask CreateIndexAsync(StoredIndex index, CancellationToken cancellationToken = default) =>
            store.InTurnAsync(one => one.CreateIndexAsync(index, cancellationToken));

        public override ValueTask DropIndexAsync(string name, CancellationToken cancellationToken = default) =>
            store.InTurnAsync(one => one.DropIndexAsync(name, cancellationToken));

        public override async ValueTask CommitAsync()
        {
            await store.InTurnAsync(_ => start.KeepAsync()).ConfigureAwait(false);
            _isSettled = true;
        }

        public override async ValueTask DisposeAsync()
        {
            if (Interlocked.Exchange(ref _isSettled, true))
            {
                return;
            }

            try
            {
                store._failed = false;
                await store.InTurnAsync(_ => start.UndoAsync()).ConfigureAwait(false);
            }
            catch (Exception fault) when (fault is StoreException or InvalidOperationException)
            {
                store._failed = true;
            }
        }

        internal override ValueTask RaiseIdsAsync(long highest, CancellationToken cancellationToken) =>
            store.InTurnAsync(one => one.RaiseIdsAsync(highest, cancellationToken));
    }
}
