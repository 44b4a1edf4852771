using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Administration;

/// <summary>Deletes rows straight from the store, so that nobody hears of it.</summary>
internal static class RowRemoval
{
    public const int BatchSize = 200;

    public static Task DeleteAsync(RecordStore store, long[] ids, TimeProvider time, CancellationToken cancellationToken) =>
        store.RunAsync(
            new TransactionRequest(),
            async transaction =>
            {
                var writes = new CommitWrites { Releases = ids, Deletes = ids, Now = StoredTime.Now(time) };
                await transaction.WriteAsync(writes, cancellationToken).ConfigureAwait(false);
                await transaction.CommitAsync().ConfigureAwait(false);
                return true;
            },
            cancellationToken);
}
