using FormKit.Jobs.Storage;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>A transaction on a connection of its own, or a savepoint inside the host's.</summary>
internal sealed class PostgresTransaction(
    PostgresDatabase database,
    PostgresSession session,
    TransactionRequest request,
    PostgresJobStore jobs) : StoreTransaction
{
    /// <summary>After this many new rows, plans would be poor until autovacuum came by.</summary>
    private const int BulkRows = 5000;

    private readonly HashSet<LaneKey> _lanes = [];
    private long _inserted;
    private bool _started;
    private bool _addedIndex;
    private bool _retiredIndex;

    public override async ValueTask<CommitView> ReadAsync(
        CommitReads reads,
        CancellationToken cancellationToken = default)
    {
        PostgresBatch batch = NewBatch();
        Func<CommitView> view = new CommitStatements(database, batch).Read(reads);
        await session.RunAsync(batch, cancellationToken).ConfigureAwait(false);
        return view();
    }

    public override async ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default) => await QueryAsync(
            dialect => dialect.Select(selection) + (request.Exclusive ? "" : " FOR UPDATE OF r"),
            PostgresRows.Record,
            cancellationToken,
            selection.Bytes()).ConfigureAwait(false);

    public override ValueTask WriteAsync(CommitWrites writes, CancellationToken cancellationToken = default)
    {
        PostgresBatch batch = NewBatch();
        if (writes.Jobs.Count > 0 && _lanes.Count == 0)
        {
            batch.Call(PostgresJobFeed.Lock(database));
        }

        foreach (string notice in LaneNotice.Write(writes.Jobs.Select(LaneKey.Of).Where(_lanes.Add)))
        {
            batch.Query($"SELECT {database.Notify("$1")}", [notice], _ => true);
        }

        _inserted += writes.Inserts.Count;
        new CommitStatements(database, batch).Write(writes);
        return new(session.RunAsync(batch, cancellationToken));
    }

    // The planner ignores a partial index's own statistics. Without these, it would guess that many records match any
    // filter, and walk the table in id order to fill a page.
    public override ValueTask CreateIndexAsync(StoredIndex index, CancellationToken cancellationToken = default)
    {
        var dialect = new PostgresDialect(database.Schema);
        IEnumerable<string> statistics = index.Fields.Where(field => !field.IsBuiltIn).Select((field, position) =>
            $"CREATE STATISTICS IF NOT EXISTS {StatisticsOf(index.Name, position)} "
            + $"ON ({dialect.Value("", field)}) FROM {database.Records}");
        _addedIndex = true;
        return ExecuteAsync([dialect.CreateIndex(index, rowIdIsImplied: false), .. statistics], cancellationToken);
    }

    public override ValueTask DropIndexAsync(string name, CancellationToken cancellationToken = default)
    {
        IEnumerable<string> statistics = Enumerable.Range(0, TableRules.MaxIndexFields)
            .Select(position => $"DROP STATISTICS IF EXISTS {StatisticsOf(name, position)}");
        _retiredIndex = true;
        return ExecuteAsync([RetiredIndexes.Retire(database, name), .. statistics], cancellationToken);
    }

    public override async ValueTask CommitAsync()
    {
        PostgresBatch batch = NewBatch();
        if (_addedIndex || (_inserted >= BulkRows && request.Host is null))
        {
            batch.Execute($"ANALYZE (SKIP_LOCKED) {database.Records}");
        }

        await session.CommitAsync(batch, CancellationToken.None).ConfigureAwait(false);
        if (_lanes.Count > 0 && request.Host is null)
        {
            jobs.Announce(_lanes);
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await session.DisposeAsync().ConfigureAwait(false);
        if (Interlocked.Exchange(ref _retiredIndex, false))
        {
            // If this fails, the store's upkeep drops them.
            await RetiredIndexes.TryDropAsync(database, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    internal override async ValueTask<IReadOnlyList<StoredRecord>> PeekAsync(
        RecordSelection selection,
        CancellationToken cancellationToken) =>
        await QueryAsync(
            dialect => dialect.Select(selection), PostgresRows.Record, cancellationToken, selection.Bytes())
            .ConfigureAwait(false);

    internal override async ValueTask<long> CountAsync(StoredCondition condition, CancellationToken cancellationToken) =>
        (await QueryAsync(dialect => dialect.Count(condition, atMost: null), PostgresRows.Number, cancellationToken)
            .ConfigureAwait(false))[0];

    internal override async ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken) => JoinMatches.Deal(
        join,
        await QueryAsync(
            dialect => dialect.Join(join),
            row => (PostgresRows.Record(row), row.GetString(RecordSql.JoinKeyColumn)),
            cancellationToken).ConfigureAwait(false));

    internal override async ValueTask<Savepoint> SaveAsync(CancellationToken cancellationToken)
    {
        const string Release = "RELEASE SAVEPOINT part";
        LaneKey[] lanes = [.. _lanes];
        await ExecuteAsync(["SAVEPOINT part"], cancellationToken).ConfigureAwait(false);
        return new Savepoint(() => ExecuteAsync([Release], CancellationToken.None), UndoAsync);

        ValueTask UndoAsync()
        {
            // The notices and the feed's lock of later jobs are undone too, so the next job takes them again.
            _lanes.IntersectWith(lanes);
            return ExecuteAsync(["ROLLBACK TO SAVEPOINT part", Release], CancellationToken.None);
        }
    }

    internal override async ValueTask RaiseIdsAsync(long highest, CancellationToken cancellationToken)
    {
        string sequence = $"'{database.Schema}.record_ids'";
        await QueryAsync(
            dialect => $"SELECT setval({sequence}, highest) FROM (SELECT {dialect.Parameter(highest)}) given(highest) "
                + $"WHERE highest > coalesce(pg_sequence_last_value({sequence}), 0)",
            PostgresRows.Number,
            cancellationToken).ConfigureAwait(false);
    }

    private async Task<List<T>> QueryAsync<T>(
        Func<SqlDialect, string> write,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancellationToken,
        ByteLimit<T>? maxBytes = null)
    {
        PostgresBatch batch = NewBatch();
        List<T> rows = batch.Query(write, read, maxBytes);
        await session.RunAsync(batch, cancellationToken).ConfigureAwait(false);
        return rows;
    }

    private string StatisticsOf(string index, int position) => $"{database.Schema}.\"{index}_{position}\"";

    private ValueTask ExecuteAsync(List<string> statements, CancellationToken cancellationToken)
    {
        PostgresBatch batch = NewBatch();
        statements.ForEach(sql => batch.Execute(sql));
        return new(session.RunAsync(batch, cancellationToken));
    }

    private PostgresBatch NewBatch()
    {
        var batch = new PostgresBatch(database) { Patient = request.Exclusive };
        if (!_started && request.Shared)
        {
            batch.Execute("SET LOCAL lock_timeout = '250ms'");
        }

        _started = true;
        return batch;
    }
}
