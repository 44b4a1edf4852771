namespace FormKit.Jobs;

/// <summary>The job store for services that exist even on a host without one, with the calls that they share.</summary>
internal sealed class JobQueue(JobStore? store = null)
{
    // Small enough for submits to pass between two batches.
    private const int DeletionBatch = 500;

    public bool HasStore => store is not null;

    /// <exception cref="InvalidOperationException">No store is registered.</exception>
    public JobStore Store => store ?? throw new InvalidOperationException(
        "Jobs need a store. Call UseSqlite, UsePostgres or UseInMemoryStore after AddFormKit.");

    public async Task<Job?> FindAsync(string kind, long id, CancellationToken cancellationToken)
    {
        var query = new JobQuery { Filter = new JobFilter { Kind = kind, Id = id }, PerPage = 1 };
        return (await ListAsync(query, cancellationToken).ConfigureAwait(false)).Jobs is [var job] ? job : null;
    }

    public Task<JobPage> ListAsync(JobQuery query, CancellationToken cancellationToken) => CanMatch(query.Filter)
        ? Store.ListAsync(query, cancellationToken)
        : Task.FromResult(new JobPage { Jobs = [], Total = 0 });

    public async Task<IReadOnlyList<JobAttempt>> GetAttemptsAsync(
        string kind,
        long id,
        CancellationToken cancellationToken) =>
        await FindAsync(kind, id, cancellationToken).ConfigureAwait(false) is null
            ? []
            : await Store.GetAttemptsAsync(id, cancellationToken).ConfigureAwait(false);

    public Task<int> ReplayAsync(JobFilter filter, CancellationToken cancellationToken) =>
        CanMatch(filter) ? Store.ReplayAsync(filter, cancellationToken) : Task.FromResult(0);

    public async Task<long> DeleteAllAsync(JobFilter filter, CancellationToken cancellationToken)
    {
        var deletion = new JobDeletion { Filter = filter, Limit = DeletionBatch };
        long total = 0;
        for (bool more = CanMatch(filter); more;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int deleted = await Store.DeleteAsync(deletion, cancellationToken).ConfigureAwait(false);
            total += deleted;
            more = deleted == DeletionBatch;
        }

        return total;
    }

    /// <summary>No job has U+0000 in a name, and PostgreSQL would refuse the question.</summary>
    private static bool CanMatch(JobFilter filter) => !$"{filter.Lane}{filter.Subject}{filter.Type}".Contains('\0');
}
