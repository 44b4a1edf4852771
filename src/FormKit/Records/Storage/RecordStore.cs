using FormKit.Jobs.Storage;

namespace FormKit.Records.Storage;

/// <summary>
/// A storage adapter: rows, claims and jobs in one database. Hosts use <see cref="RecordRepository"/>.
/// </summary>
/// <remarks>
/// The store holds no policy. Types, versions, conflicts, schema changes and group commit are FormKit's, built on
/// these calls. An implementer owes: safety for any number of threads; opening and migrating on first use, and again
/// after a failure; refusing a newer format untouched; and a <see cref="StoreException"/> for each fault of the
/// database. <c>FormKit.Testing</c> has the conformance checks.
/// </remarks>
public abstract class RecordStore
{
    /// <summary>The queue that this store's transactions add jobs to.</summary>
    public abstract JobStore Jobs { get; }

    /// <summary>
    /// Whether the store keeps the <c>TenantId</c> of records, addresses, jobs, lanes, claims on jobs and filters, and can
    /// test the built-in field <c>tenant_id</c>. One that does not serves only hosts without tenants. The default is false.
    /// </summary>
    public virtual bool SupportsTenants => false;

    internal virtual CommitFailures Failures { get; } = new();

    /// <summary>Starts a write transaction.</summary>
    public abstract ValueTask<StoreTransaction> BeginAsync(
        TransactionRequest request,
        CancellationToken cancellationToken = default);

    /// <summary>Reads committed records.</summary>
    public abstract ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default);

    /// <summary>Counts the committed records that meet a condition.</summary>
    public abstract ValueTask<long> CountAsync(
        StoredCondition condition,
        CancellationToken cancellationToken = default);

    /// <summary>Reads the related records of many parents, in one statement.</summary>
    /// <returns>For each of the join's parents, its records in order.</returns>
    public abstract ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken = default);

    /// <summary>Reads the committed record that holds a claim, if any does.</summary>
    public abstract ValueTask<StoredRecord?> FindHolderAsync(
        UniqueClaim claim,
        CancellationToken cancellationToken = default);

    /// <summary>Counts, and may stop once it has reached a number.</summary>
    internal virtual ValueTask<long> CountAsync(
        StoredCondition condition,
        int? atMost,
        CancellationToken cancellationToken) => CountAsync(condition, cancellationToken);

    /// <summary>Counts records by their values in some fields. Null if the store cannot.</summary>
    internal virtual ValueTask<List<RecordGroup>?> CountGroupsAsync(
        StoredCondition condition,
        IReadOnlyList<StoredField> fields,
        CancellationToken cancellationToken) => default;

    /// <summary>Null where the store cannot count inside documents, and the caller must.</summary>
    internal virtual ValueTask<List<TallyRow>?> TallyAsync(
        StoredCondition condition,
        ValueTally tally,
        CancellationToken cancellationToken) => default;

    internal virtual DocumentTesting CanRun(DocumentTest test) => DocumentTesting.None;

    /// <summary>
    /// The driver's own exception, where the calling code would run its transaction again on seeing it.
    /// </summary>
    internal virtual Exception? FindRetriedCause(StoreException error) => null;
}
