namespace FormKit.ImportExport;

/// <summary>The records that a batch asks about, read in one call inside the import's transaction.</summary>
internal sealed class RecordLookup
{
    private readonly Dictionary<RecordAddress, StoredRecord> _found = [];

    public static RecordAddress ByOldId(string table, string oldId) =>
        new() { Table = OldIds.Table.Name, Key = OldIds.KeyOf(table, oldId) };

    public static RecordAddress? ByExternalId(string table, string id) =>
        StoredKey.IsValid(id) ? new RecordAddress { Table = table, Key = id } : null;

    public static RecordAddress? ById(string table, string id) =>
        RecordId.TryParse(id, out RecordId own) ? new RecordAddress { Table = table, Id = own.Value } : null;

    public static async ValueTask<RecordLookup> ReadAsync(
        StoreTransaction transaction,
        IEnumerable<RecordAddress?> addresses,
        CancellationToken cancellationToken)
    {
        var lookup = new RecordLookup();
        foreach (RecordAddress[] some in addresses.OfType<RecordAddress>().Distinct().Chunk(10 * BulkWriter.BatchSize))
        {
            CommitView view = await transaction.ReadAsync(new CommitReads { Records = some }, cancellationToken)
                .ConfigureAwait(false);
            foreach (StoredRecord record in view.Records)
            {
                lookup._found[new RecordAddress { Table = record.Table, Id = record.Id }] = record;
                lookup._found[new RecordAddress { Table = record.Table, Key = record.Key ?? "" }] = record;
            }
        }

        return lookup;
    }

    public StoredRecord? Find(RecordAddress? address) =>
        address is { Key: not "" } known ? _found.GetValueOrDefault(known) : null;

    /// <summary>The record that an import gave this old id to, where that is not its external id.</summary>
    public long? FindHidden(string table, string oldId) =>
        Find(ByOldId(table, oldId)) is { } stored ? OldIds.Read(stored) : null;
}
