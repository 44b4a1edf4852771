using FormKit.Jobs.Storage;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// The store as one tenant sees it. With <see cref="TenantTransaction"/> and the job queue, this is all that keeps
/// tenants apart: no service filters by tenant itself, so none can forget to.
/// </summary>
internal sealed class TenantStore(RecordStore adapter, long tenant) : RecordStore
{
    public override JobStore Jobs => throw new InvalidOperationException("Use JobQueue, which keeps to the tenant.");

    internal override CommitFailures Failures => adapter.Failures;

    public override async ValueTask<StoreTransaction> BeginAsync(
        TransactionRequest request,
        CancellationToken cancellationToken = default) => new TenantTransaction(
            await adapter.BeginAsync(request, cancellationToken).ConfigureAwait(false), adapter, tenant);

    public override ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default) =>
        adapter.SelectAsync(selection.With(Confine(selection.Condition)), cancellationToken);

    public override ValueTask<long> CountAsync(
        StoredCondition condition,
        CancellationToken cancellationToken = default) => adapter.CountAsync(Confine(condition), cancellationToken);

    public override ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken = default) => adapter.JoinAsync(
        new RecordJoin
        {
            Parents = join.Parents,
            Field = join.Field,
            Condition = Confine(join.Condition),
            Sorts = join.Sorts,
            Limit = join.Limit,
        },
        cancellationToken);

    public override ValueTask<StoredRecord?> FindHolderAsync(
        UniqueClaim claim,
        CancellationToken cancellationToken = default) => adapter.FindHolderAsync(claim.In(tenant), cancellationToken);

    internal override ValueTask<long> CountAsync(
        StoredCondition condition,
        int? atMost,
        CancellationToken cancellationToken) => adapter.CountAsync(Confine(condition), atMost, cancellationToken);

    internal override ValueTask<List<RecordGroup>?> CountGroupsAsync(
        StoredCondition condition,
        IReadOnlyList<StoredField> fields,
        CancellationToken cancellationToken) => adapter.CountGroupsAsync(Confine(condition), fields, cancellationToken);

    internal override ValueTask<List<TallyRow>?> TallyAsync(
        StoredCondition condition,
        ValueTally tally,
        CancellationToken cancellationToken) => adapter.TallyAsync(Confine(condition), tally, cancellationToken);

    internal override DocumentTesting CanRun(DocumentTest test) => adapter.CanRun(test);

    private StoredCondition Confine(StoredCondition condition) =>
        adapter.SupportsTenants ? condition.Within(tenant) : condition;
}
