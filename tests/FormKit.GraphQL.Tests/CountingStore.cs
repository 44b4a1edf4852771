using FormKit.Jobs.Storage;
using FormKit.Records.Storage;

namespace FormKit.GraphQL.Tests;

/// <summary>Notes each read that reaches a real store.</summary>
internal sealed class CountingStore(RecordStore inner) : RecordStore
{
    public List<string> Calls { get; } = [];

    public override JobStore Jobs => inner.Jobs;

    public override ValueTask<StoreTransaction> BeginAsync(
        TransactionRequest request,
        CancellationToken cancellationToken = default) =>
        inner.BeginAsync(request, cancellationToken);

    public override ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default) =>
        Noted("select").SelectAsync(selection, cancellationToken);

    public override ValueTask<long> CountAsync(
        StoredCondition condition,
        CancellationToken cancellationToken = default) =>
        Noted("count").CountAsync(condition, cancellationToken);

    public override ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken = default) =>
        Noted("join").JoinAsync(join, cancellationToken);

    public override ValueTask<StoredRecord?> FindHolderAsync(
        UniqueClaim claim,
        CancellationToken cancellationToken = default) =>
        inner.FindHolderAsync(claim, cancellationToken);

    private RecordStore Noted(string call)
    {
        Calls.Add(call);
        return inner;
    }
}
