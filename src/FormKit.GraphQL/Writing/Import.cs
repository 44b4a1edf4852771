using FormKit.Records.Storage;

namespace FormKit.GraphQL;

/// <summary>
/// One import, in one transaction. References are written last, so they may point forward or in a circle.
/// </summary>
internal sealed class Import(
    TableCatalog catalog,
    StoreTransaction transaction,
    BulkWriter writer,
    CancellationToken cancellationToken)
{
    private readonly Dictionary<(string Table, string OldId), RecordId> _ids = [];

    /// <summary>The records written, in order. Null if one was refused.</summary>
    public async Task<List<TableRecord>?> RunAsync(IReadOnlyList<ImportItem> items)
    {
        List<TableRecord> records = [];
        foreach (ImportItem[] chunk in items.Chunk(BulkWriter.BatchSize))
        {
            ChangeSet batch = chunk.Aggregate(new ChangeSet(), (changes, item) => changes.Add(item.Write));
            if (!await writer.WriteAsync(batch, [], cancellationToken).ConfigureAwait(false))
            {
                return null;
            }

            records.AddRange(writer.Latest!.Records);
        }

        records.ForEach(record => _ids[(record.Table, record.ExternalId ?? "")] = record.Id);
        foreach ((ImportItem, TableRecord)[] chunk in items.Zip(records).Chunk(BulkWriter.BatchSize))
        {
            var batch = new ChangeSet();
            foreach ((ImportItem item, TableRecord record) in chunk)
            {
                PasswordHashes.Set(batch, record.Id, item.PasswordHash);
                await LinkAsync(batch, item, record, item.Owner is { } owner ? records[owner].Id : null)
                    .ConfigureAwait(false);
            }

            if (batch.Changes.Count > 0 && !await writer.WriteAsync(batch, [], cancellationToken).ConfigureAwait(false))
            {
                return null;
            }
        }

        return records;
    }

    private async Task LinkAsync(ChangeSet batch, ImportItem item, TableRecord record, RecordId? owner)
    {
        var links = new RecordValues
        {
            UpdatedAt = record.UpdatedAt,
            UserId = item.UserId is { } user
                ? await FindAsync(TableDefinition.Users, user).ConfigureAwait(false)
                : owner,
        };
        foreach (string name in item.References.Keys)
        {
            PropertyDefinition property = item.Table.Find(name)!;
            string target = property.BelongsTo == "users" ? TableDefinition.Users : property.BelongsTo!;
            List<string> ids = [];
            foreach (string old in item.References.Texts(name)!)
            {
                ids.Add((await FindAsync(target, old).ConfigureAwait(false)).ToString());
            }

            links[name] = property.Type == PropertyType.Array ? ids : ids.FirstOrDefault();
        }

        if (links.UserId is not null || item.References.Count > 0)
        {
            batch.Add(RecordWrite.Update(record.Table, record.Id, links));
        }
    }

    private async ValueTask<RecordId> FindAsync(string table, string oldId)
    {
        if (!_ids.TryGetValue((table, oldId), out RecordId id))
        {
            QuerySpec spec =
                new QuerySpec([catalog.Get(table)]) { WithDeleted = true }.Where(Field.ExternalId.Is(oldId));
            var selection = new RecordSelection { Condition = spec.Condition(catalog), Limit = 1 };
            id = _ids[(table, oldId)] = await transaction.SelectAsync(selection, cancellationToken)
                .ConfigureAwait(false) is [var found]
                ? new RecordId(found.Id)
                : throw new ArgumentException(
                    $"A record refers to the {table} {oldId}, which no import has brought. Import it first.");
        }

        return id;
    }
}
