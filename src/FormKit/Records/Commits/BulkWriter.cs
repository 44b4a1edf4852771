using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>Writes any number of records in one transaction, a batch at a time, so that memory stays bounded.</summary>
internal sealed class BulkWriter(StoreTransaction transaction, ChangeBinder binder, TimeProvider time)
{
    public const int BatchSize = 1000;

    private long _count;
    private IReadOnlyList<WriteProblem> _problems = [];

    /// <summary>The outcome of the latest batch that was written, with the ids that it gave out.</summary>
    public CommitResult? Latest { get; private set; }

    /// <summary>Whether finishing undoes everything.</summary>
    public bool RollsBack { get; set; }

    /// <summary>
    /// Readies a change set for <see cref="WriteEachAsync"/>, and gives what does not fit. Thread-safe.
    /// </summary>
    public List<WriteProblem> Bind(ChangeSet changes) => binder.Bind(changes);

    /// <summary>Writes those of the change sets that can be written. The others leave no trace.</summary>
    public async Task<CommitResult[]> WriteEachAsync(List<ChangeSet> sets, CancellationToken cancellationToken)
    {
        List<RowChange> changes = new(sets.Count);
        sets.ForEach(set => changes.AddRange(set.Changes));
        var plan = new CommitPlan(transaction, time, changes.Count);
        await plan.LoadAsync(changes, cancellationToken).ConfigureAwait(false);
        var results = new CommitResult[sets.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = await plan.AddAsync(sets[i], cancellationToken).ConfigureAwait(false);
        }

        if (changes.Count > 0)
        {
            await plan.WriteAsync(cancellationToken).ConfigureAwait(false);
        }

        return results;
    }

    /// <summary>False if the batch has a problem, after which nothing can be committed.</summary>
    public async Task<bool> WriteAsync(
        ChangeSet batch,
        IEnumerable<StoredRecord> locked,
        CancellationToken cancellationToken)
    {
        IReadOnlyList<WriteProblem> problems = binder.Bind(batch);
        var plan = new CommitPlan(transaction, time, batch.Changes.Count);
        if (problems.Count == 0)
        {
            plan.Remember(locked);
            await plan.LoadAsync(batch.Changes, cancellationToken).ConfigureAwait(false);
            Latest = await plan.AddAsync(batch, cancellationToken).ConfigureAwait(false);
            problems = Latest.Problems;
        }

        if (problems.Count > 0)
        {
            _problems = [.. problems.Select(problem => problem with { Position = problem.Position + _count })];
            return false;
        }

        await plan.WriteAsync(cancellationToken).ConfigureAwait(false);
        _count += batch.Changes.Count;
        return true;
    }

    /// <summary>Commits, unless a batch had a problem.</summary>
    public async Task<BulkResult> FinishAsync()
    {
        if (_problems.Count > 0 || RollsBack)
        {
            return new BulkResult(0, _problems);
        }

        await transaction.CommitAsync().ConfigureAwait(false);
        return new BulkResult(_count, []);
    }
}
