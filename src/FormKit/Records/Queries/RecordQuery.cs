using System.Runtime.CompilerServices;
using FormKit.Json;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>An immutable query, which runs in the database. Unless sorted, records come oldest first.</summary>
/// <remarks>
/// Running it throws <see cref="ArgumentException"/> if it names a property that none of its tables declares.
/// </remarks>
public sealed class RecordQuery
{
    private const int MaxPageSize = 10_000;

    private static readonly EqualityComparer<string?[]> SameValues = EqualityComparer<string?[]>.Create(
        (left, right) => left!.SequenceEqual(right!),
        values => values.Aggregate(0, HashCode.Combine));

    private readonly RecordDatabase _database;
    private readonly QuerySpec _spec;

    internal RecordQuery(RecordDatabase database, QuerySpec spec)
    {
        _database = database;
        _spec = spec;
    }

    /// <summary>Keeps the records that also meet this filter.</summary>
    public RecordQuery Where(RecordFilter filter) => new(_database, _spec.Where(filter));

    /// <summary>Adds a sort key, after any earlier ones. Missing values come last, and ids break ties.</summary>
    public RecordQuery OrderBy(Field field) => new(_database, _spec.OrderBy(field, descending: false));

    /// <summary>Adds a sort key in the exact reverse of <c>OrderBy</c>, so missing values come first.</summary>
    public RecordQuery OrderByDescending(Field field) => new(_database, _spec.OrderBy(field, descending: true));

    /// <summary>Loads related records under a name, with one statement for all the results.</summary>
    public RecordQuery Include(string name, Relation relation) => new(_database, _spec.Include(name, relation));

    /// <summary>Also sees deleted records.</summary>
    public RecordQuery WithDeleted() => new(_database, _spec with { WithDeleted = true });

    /// <summary>Counts the records.</summary>
    public async Task<long> CountAsync(CancellationToken cancellationToken = default)
    {
        RecordStore store = await _database.OpenAsync(_spec.Tenant, cancellationToken).ConfigureAwait(false);
        return await store.CountAsync(_spec.Condition(_database.Tables), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The first record, or null.</summary>
    public async Task<TableRecord?> FirstOrDefaultAsync(CancellationToken cancellationToken = default) =>
        await ToListAsync(1, 0, cancellationToken).ConfigureAwait(false) is [var first] ? first : null;

    /// <summary>Reads up to <paramref name="limit"/> records, at most 10,000, without counting the rest.</summary>
    public async Task<IReadOnlyList<TableRecord>> ToListAsync(
        int limit,
        long skip = 0,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(limit, MaxPageSize);
        ArgumentOutOfRangeException.ThrowIfNegative(skip);
        var selection = new RecordSelection
        {
            Condition = _spec.Condition(_database.Tables),
            Sorts = _spec.Order(),
            Skip = skip,
            Limit = limit,
        };
        RecordStore store = await _database.OpenAsync(_spec.Tenant, cancellationToken).ConfigureAwait(false);
        List<TableRecord> records =
            [.. (await store.SelectAsync(selection, cancellationToken).ConfigureAwait(false)).Select(_spec.Wrap)];
        await new RelationLoader(store, _database.Tables).LoadAsync(_spec, records, cancellationToken)
            .ConfigureAwait(false);
        return records;
    }

    /// <summary>Reads a page, numbered from 1, of at most 10,000 records, and counts all that match.</summary>
    public async Task<RecordPage> PageAsync(int page, int perPage, CancellationToken cancellationToken = default)
    {
        long skip = Skipped(page, perPage);
        IReadOnlyList<TableRecord> records = await ToListAsync(perPage, skip, cancellationToken).ConfigureAwait(false);
        bool isLast = records.Count < perPage && (records.Count > 0 || page == 1);
        long total = isLast ? skip + records.Count : await CountAsync(cancellationToken).ConfigureAwait(false);
        return new RecordPage { Items = records, Page = page, PerPage = perPage, Total = total };
    }

    /// <summary>
    /// Reads any number of records in bounded memory, holding no connection between batches. A record whose sort keys
    /// do not change meanwhile comes exactly once. Sort only on indexed fields, or each batch scans the table.
    /// </summary>
    public IAsyncEnumerable<TableRecord> StreamAsync(CancellationToken cancellationToken = default) =>
        ReadBatchesAsync(0, long.MaxValue, cancellationToken).SelectMany(batch => batch);

    /// <summary>Applies the values to every matching record that is not deleted, all or none.</summary>
    public Task<BulkResult> UpdateAllAsync(RecordValues values, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        return Where(!Field.DeletedAt.Exists())
            .ChangeAllAsync(record => RecordWrite.Update(record.Table, record.Id, values), cancellationToken);
    }

    /// <summary>Soft-deletes every matching record, all or none.</summary>
    public Task<BulkResult> DeleteAllAsync(CancellationToken cancellationToken = default) =>
        Where(!Field.DeletedAt.Exists()).ChangeAllAsync(
            record => RecordWrite.Delete(record.Table, record.Id), cancellationToken);

    /// <summary>Restores every matching deleted record, all or none.</summary>
    public Task<BulkResult> RestoreAllAsync(CancellationToken cancellationToken = default) =>
        Where(Field.DeletedAt.Exists()).ChangeAllAsync(
            record => RecordWrite.Restore(record.Table, record.Id), cancellationToken);

    /// <summary>
    /// Removes every matching record for good, all or none, and then the events and payloads about them.
    /// </summary>
    public Task<BulkResult> PurgeAllAsync(CancellationToken cancellationToken = default) =>
        ChangeAllAsync(
            record => RecordWrite.Purge(record.Table, record.Id),
            cancellationToken,
            purges: _spec.Tables.Any(table => !table.IsReserved));

    /// <summary>The same records as <see cref="PageAsync"/>, of which only a batch is in memory at a time.</summary>
    internal async Task<PageStream<TableRecord>> StreamPageAsync(Paging paging, CancellationToken cancellationToken)
    {
        long skip = Skipped(paging.Page, paging.PerPage);
        RecordStore store = await _database.OpenAsync(_spec.Tenant, cancellationToken).ConfigureAwait(false);
        return new PageStream<TableRecord>(
            ReadBatchesAsync(skip, paging.PerPage, cancellationToken).SelectMany(batch => batch),
            await store.CountAsync(_spec.Condition(_database.Tables), paging.CountAtMost, cancellationToken)
                .ConfigureAwait(false));
    }

    /// <summary>Only for a store that can run the test.</summary>
    internal RecordQuery Passing(DocumentTest test) => new(_database, _spec with { Document = test });

    /// <summary>Counts the records of one table by their values in some of its text and integer properties.</summary>
    internal async Task<List<RecordGroup>> CountGroupsAsync(string[] properties, CancellationToken cancellationToken)
    {
        TableDefinition table = _spec.Tables.Single();
        StoredField[] fields = Array.ConvertAll(properties, name => StoredField.For(table.Find(name)!));
        RecordStore store = await _database.OpenAsync(_spec.Tenant, cancellationToken).ConfigureAwait(false);
        return await store.CountGroupsAsync(_spec.Condition(_database.Tables), fields, cancellationToken)
            .ConfigureAwait(false)
            ?? await StreamAsync(cancellationToken)
                .Select(record => JsonSlice.Of(SearchDocument.For(table, record.Stored.Json).ToArray()))
                .Select(search => Array.ConvertAll(
                    properties, name => search.Member(name) is { IsMissing: false } value ? value.ToString() : null))
                .CountBy(values => values, SameValues)
                .Select(group => new RecordGroup(group.Key, group.Value))
                .ToListAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc cref="RecordStore.TallyAsync"/>
    internal async Task<List<TallyRow>?> TallyAsync(ValueTally tally, CancellationToken cancellationToken)
    {
        RecordStore store = await _database.OpenAsync(_spec.Tenant, cancellationToken).ConfigureAwait(false);
        return await store.TallyAsync(_spec.Condition(_database.Tables), tally, cancellationToken)
            .ConfigureAwait(false);
    }

    internal async IAsyncEnumerable<List<TableRecord>> ReadBatchesAsync(
        long skip,
        long limit,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        RecordStore store = await _database.OpenAsync(_spec.Tenant, cancellationToken).ConfigureAwait(false);
        var reader = new KeysetReader(_spec, _database.Tables, store.SelectAsync) { Skip = skip, Remaining = limit };
        var loader = new RelationLoader(store, _database.Tables);
        while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false) is { Count: > 0 } batch)
        {
            await loader.LoadAsync(_spec, batch, cancellationToken).ConfigureAwait(false);
            yield return batch;
        }
    }

    private static long Skipped(int page, int perPage)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(page, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(perPage, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(perPage, MaxPageSize);
        return (page - 1L) * perPage;
    }

    private Task<BulkResult> ChangeAllAsync(
        Func<TableRecord, RecordWrite> write,
        CancellationToken cancellationToken,
        bool purges = false)
    {
        return _database.BulkAsync(_spec.Tables, ChangeAsync, cancellationToken, purges);

        async Task ChangeAsync(StoreTransaction transaction, BulkWriter writer)
        {
            // In id order, a change to a sort key cannot bring a record round again.
            var reader = new KeysetReader(_spec.Unsorted(), _database.Tables, transaction.SelectAsync);
            while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false) is { Count: > 0 } batch)
            {
                var changes = new ChangeSet();
                batch.ForEach(record => changes.Changes.Add(record.Definition.IsReserved
                    ? DocumentChange.Purge(record)
                    : new TypedChange(write(record))));
                if (!await writer.WriteAsync(changes, batch.Select(record => record.Stored), cancellationToken)
                    .ConfigureAwait(false))
                {
                    return;
                }
            }
        }
    }
}
