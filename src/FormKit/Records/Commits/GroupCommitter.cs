using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// Lets concurrent change sets share a transaction. Nobody waits for a group to fill: a group is whatever arrived
/// before its last rows were written.
/// </summary>
internal sealed class GroupCommitter(RecordStore store, TimeProvider time) : IThreadPoolWorkItem
{
    /// <summary>Bounds how long the first of a group waits for the last.</summary>
    private const int MaxGroup = 256;

    /// <summary>Each retry takes a connection, and a whole group's would exhaust a server.</summary>
    private const int MaxRetriesAtOnce = 8;

    private static readonly TransactionRequest Shared = new() { Shared = true };

    private readonly GroupWriter _writer = new(store, time);
    private readonly Lock _gate = new();
    private readonly Queue<Pending> _waiting = [];

    // True from when the loop is queued until it finds nobody waiting. Guarded by _gate.
    private bool _running;

    /// <summary>
    /// Cancellation is heeded until the change set's turn comes; after that the caller gets the outcome.
    /// </summary>
    public Task<CommitResult> CommitAsync(ChangeSet changes, long tenant, CancellationToken cancellationToken)
    {
        if (changes.Transaction is not null)
        {
            return CommitAloneAsync(store, changes, tenant, cancellationToken);
        }

        var pending = new Pending(changes, tenant, cancellationToken);
        bool start;
        lock (_gate)
        {
            _waiting.Enqueue(pending);
            start = !_running;
            _running = true;
        }

        if (start)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        return pending.Task;
    }

    /// <summary>Commits in a transaction of the given store that no other change set shares.</summary>
    public Task<CommitResult> CommitAloneAsync(
        RecordStore within,
        ChangeSet changes,
        long tenant,
        CancellationToken cancellationToken) => within.RunAsync(
        new TransactionRequest { Host = changes.Transaction },
        async transaction =>
        {
            CommitResult[] results =
                await _writer.WriteAsync(transaction, [(changes, tenant)], cancellationToken).ConfigureAwait(false);
            await transaction.CommitAsync().ConfigureAwait(false);
            return results[0];
        },
        cancellationToken);

    void IThreadPoolWorkItem.Execute() => _ = RunAsync();

    private async Task RunAsync()
    {
        while (HasWaiting())
        {
            List<Pending> group = [];
            try
            {
                await CommitGroupAsync(group).ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                store.Failures.Note(exception);

                // With no group yet, the transaction could not begin, and that is the answer for all who waited on it.
                foreach (Pending pending in group.Count > 0 ? group : Take(group, int.MaxValue))
                {
                    pending.TrySetException(exception);
                }
            }
        }
    }

    private async Task CommitGroupAsync(List<Pending> group)
    {
        List<CommitResult>? results = [];
        StoreTransaction transaction = await store.BeginAsync(Shared, CancellationToken.None).ConfigureAwait(false);
        await using (transaction.ConfigureAwait(false))
        {
            try
            {
                // Whoever arrives while the others are being written still shares their wait for the disk.
                while (Take(group, MaxGroup).Count > results.Count)
                {
                    List<(ChangeSet, long)> arrived =
                        [.. group.Skip(results.Count).Select(one => (one.Changes, one.Tenant))];
                    results.AddRange(
                        await _writer.WriteAsync(transaction, arrived, CancellationToken.None).ConfigureAwait(false));
                }
            }
            catch (Exception)
            {
                // Nothing is committed, so each can safely try alone, and only the one at fault will fail.
                results = null;
            }

            if (results is not null)
            {
                await transaction.CommitAsync().ConfigureAwait(false);
            }
        }

        if (results is null)
        {
            var few = new ParallelOptions { MaxDegreeOfParallelism = MaxRetriesAtOnce };
            _ = Parallel.ForEachAsync(group, few, (pending, _) => new ValueTask(RetryAloneAsync(pending)));
            return;
        }

        for (int i = 0; i < group.Count; i++)
        {
            group[i].TrySetResult(results[i]);
        }
    }

    private async Task RetryAloneAsync(Pending pending)
    {
        Task<CommitResult> alone = CommitAloneAsync(store, pending.Changes, pending.Tenant, pending.CancellationToken);
        await ((Task)alone).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        pending.TrySetFromTask(alone);
    }

    private bool HasWaiting()
    {
        lock (_gate)
        {
            return _running = _waiting.Count > 0;
        }
    }

    private List<Pending> Take(List<Pending> group, int most)
    {
        lock (_gate)
        {
            while (group.Count < most && _waiting.TryDequeue(out Pending? pending))
            {
                if (pending.TryStart())
                {
                    group.Add(pending);
                }
            }
        }

        return group;
    }

    private sealed class Pending : TaskCompletionSource<CommitResult>
    {
        private readonly CancellationTokenRegistration _registration;

        // Set by whichever comes first, the caller's cancellation or the start of the commit.
        private bool _decided;

        public Pending(ChangeSet changes, long tenant, CancellationToken cancellationToken)
            : base(TaskCreationOptions.RunContinuationsAsynchronously)
        {
            Changes = changes;
            Tenant = tenant;
            CancellationToken = cancellationToken;
            _registration = cancellationToken.UnsafeRegister(static state => ((Pending)state!).Cancel(), this);
        }

        public ChangeSet Changes { get; }

        public long Tenant { get; }

        public CancellationToken CancellationToken { get; }

        public bool TryStart()
        {
            _registration.Unregister();
            return !Interlocked.Exchange(ref _decided, true);
        }

        private void Cancel()
        {
            if (!Interlocked.Exchange(ref _decided, true))
            {
                TrySetCanceled(CancellationToken);
            }
        }
    }
}
