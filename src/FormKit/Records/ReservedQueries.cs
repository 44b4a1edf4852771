namespace FormKit.Records;

/// <summary>What the features that keep documents all ask of them.</summary>
internal static class ReservedQueries
{
    /// <summary>Narrows a query by each value that is not null.</summary>
    public static RecordQuery WhereGiven(
        this RecordQuery query,
        params IEnumerable<(string Property, object? Value)> tests) =>
        tests.Where(test => test.Value is not null)
            .Aggregate(query, (all, test) => all.Where(Field.Of(test.Property).Is(test.Value)));

    public static ResultPage<T> ToLogPage<T>(this RecordPage page, Func<TableRecord, T> read) =>
        new() { Items = [.. page.Items.Select(read)], Total = page.Total };

    /// <summary>Removes a document, and says whether there was one.</summary>
    public static async Task<bool> PurgeAsync(
        this RecordDatabase database,
        TableDefinition table,
        string key,
        CancellationToken cancellationToken) =>
        StoredKey.IsValid(key)
        && (
            await database.CommitAsync(new ChangeSet().Purge(table, key), cancellationToken).ConfigureAwait(false)).Stored
            is [not null];
}
