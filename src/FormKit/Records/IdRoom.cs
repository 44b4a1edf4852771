using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>Frees the ids that an import wants to keep. All tables and tenants share one row of ids.</summary>
internal static class IdRoom
{
    /// <summary>Far enough below 2^52 that later ids stay exact as JSON numbers.</summary>
    public const long Highest = 999_999_999_999_999;

    private const int IdsInRead = 250;

    // A new database's first ids go to these. They have no claims and no properties, and are found only by their keys.
    private static readonly Dictionary<string, TableDefinition> Movable = ((string[])
    [
        "tables", "site_migrations", "web_keys", "data_key", "health", "retention", "variables", "submission_tallies",
        "password", "one_time_secrets", "imported_ids",
    ]).Select(name => TableDefinition.Reserved(name)).ToDictionary(table => table.Name);

    /// <summary>
    /// Has new ids start above these, moves FormKit's own settings out of their way, and gives those that stay taken.
    /// </summary>
    /// <param name="store">The store, with all of its tenants.</param>
    /// <param name="ids">At least one.</param>
    /// <param name="onlyLook">Whether to change nothing.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static async Task<HashSet<long>> MakeAsync(
        RecordStore store,
        IReadOnlyCollection<long> ids,
        bool onlyLook,
        CancellationToken cancellationToken)
    {
        if (!onlyLook)
        {
            await CommitAsync(transaction => transaction.RaiseIdsAsync(ids.Max(), cancellationToken))
                .ConfigureAwait(false);
        }

        HashSet<long> taken = [];
        foreach (long[] some in ids.Chunk(IdsInRead))
        {
            ILookup<bool, long> canMove = (await store.SelectAsync(Of(some), cancellationToken).ConfigureAwait(false))
                .ToLookup(record => Movable.ContainsKey(record.Table), record => record.Id);
            taken.UnionWith(canMove[false]);
            if (!onlyLook && canMove[true].Any())
            {
                await CommitAsync(transaction => MoveAsync(transaction, [.. canMove[true]], cancellationToken))
                    .ConfigureAwait(false);
            }
        }

        return taken;

        Task<bool> CommitAsync(Func<StoreTransaction, ValueTask> work) => store.RunAsync(
            new TransactionRequest(),
            async transaction =>
            {
                await work(transaction).ConfigureAwait(false);
                await transaction.CommitAsync().ConfigureAwait(false);
                return true;
            },
            cancellationToken);
    }

    private static RecordSelection Of(long[] ids) => new()
    {
        Condition = StoredCondition.Test(ConditionKind.In, StoredField.Id, [.. ids.Cast<object>()]),
        Limit = ids.Length,
    };

    private static async ValueTask MoveAsync(
        StoreTransaction transaction, long[] ids, CancellationToken cancellationToken)
    {
        IReadOnlyList<StoredRecord> rows =
            await transaction.SelectAsync(Of(ids), cancellationToken).ConfigureAwait(false);
        CommitView view =
            await transaction.ReadAsync(new CommitReads { NewIds = rows.Count }, cancellationToken)
                .ConfigureAwait(false);
        var writes = new CommitWrites
        {
            Deletes = [.. rows.Select(row => row.Id)],
            Inserts =
            [
                .. rows.Zip(view.NewIds, (row, id) => new RecordRow
                {
                    Record = row with { Id = id },
                    Search = SearchDocument.For(Movable[row.Table], row.Json),
                }),
            ],
            Now = default,
        };
        await transaction.WriteAsync(writes, cancellationToken).ConfigureAwait(false);
    }
}
