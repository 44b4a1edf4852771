using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// Brings the database in line with the declared tables, in one transaction. Tables that this host does not declare
/// are left alone, and when nothing has changed it only reads.
/// </summary>
internal sealed class SchemaSync(RecordStore store, TableCatalog catalog, TimeProvider time)
{
    private static readonly TableDefinition States = TableDefinition.Reserved("tables");

    private static readonly RecordSelection AllStates = new()
    {
        Condition = StoredCondition.InTables([States]),
        Limit = int.MaxValue,
    };

    public async Task RunAsync()
    {
        if (Changed(await store.SelectAsync(AllStates).ConfigureAwait(false)).Any())
        {
            await store.RunAsync(new TransactionRequest { Exclusive = true }, ApplyAsync, CancellationToken.None)
                .ConfigureAwait(false);
        }
    }

    private IEnumerable<(TableDefinition Table, TableState Before, TableState After)> Changed(
        IReadOnlyList<StoredRecord> states)
    {
        Dictionary<string, StoredRecord> byTable = states.ToDictionary(state => state.Key!, StringComparer.Ordinal);
        return from table in catalog.All
               where table.Name != TableDefinition.Users || catalog.DeclaresUsers || !byTable.ContainsKey(table.Name)
               let before = TableState.Read(byTable.GetValueOrDefault(table.Name))
               let after = before.After(table)
               where !before.Matches(after)
               select (table, before, after);
    }

    private async Task<bool> ApplyAsync(StoreTransaction transaction)
    {
        // Read again under the lock: another host may have done it all meanwhile.
        var states = new ChangeSet();
        foreach ((TableDefinition table, TableState before, TableState after) in
            Changed(await transaction.SelectAsync(AllStates).ConfigureAwait(false)))
        {
            foreach (string name in before.Indexes.Except(after.Indexes))
            {
                await transaction.DropIndexAsync(name).ConfigureAwait(false);
            }

            await new TableRewrite(table, before, after).RunAsync(transaction, catalog, time).ConfigureAwait(false);
            foreach (StoredIndex index in TableIndexes.Of(table).ExceptBy(before.Indexes, index => index.Name))
            {
                await transaction.CreateIndexAsync(index).ConfigureAwait(false);
            }

            states.Put(States, table.Name, after.ToJson());
        }

        var writer = new BulkWriter(transaction, new ChangeBinder(catalog, []), time);
        await writer.WriteAsync(states, [], CancellationToken.None).ConfigureAwait(false);
        return (await writer.FinishAsync().ConfigureAwait(false)).Succeeded;
    }
}
