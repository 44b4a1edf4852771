using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>A transaction on a connection of its own, or a savepoint inside the host's.</summary>
internal sealed class PostgresTransaction(
    PostgresDatabase database,
    NpgsqlTransaction transaction,
    TransactionRequest request,
    PostgresJobStore jobs) : StoreTransaction
{
    public const string Savepoint = "formkit";

    /// <summary>After this many new rows, plans would be poor until autovacuum came by.</summary>
    private const int BulkRows = 5000;

    private readonly NpgsqlConnection _connection = transaction.Connection!;
    private long _inserted;
    private bool _started;
    private bool _addedIndex;
    private bool _addedJobs;
    private bool _ended;

    public override async ValueTask<CommitView> ReadAsync(
        CommitReads reads,
        CancellationToken cancellationToken = default)
    {
        PostgresBatch batch = NewBatch();
        Func<CommitView> view = new CommitStatements(database, batch).Read(reads);
        await batch.RunAsync(_connection, cancellationToken).ConfigureAwait(false);
        return view();
    }

    public override async ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default)
    {
        PostgresBatch batch = NewBatch();
        List<StoredRecord> records = batch.Query(
            dialect => dialect.Select(selection) + (request.Exclusive ? "" : " FOR UPDATE OF r"), PostgresRows.Record);
        await batch.RunAsync(_connection, cancellationToken).ConfigureAwait(false);
        return records;
    }

    public override ValueTask WriteAsync(CommitWrites writes, CancellationToken cancellationToken = default)
    {
        PostgresBatch batch = NewBatch();
        if (writes.Jobs.Count > 0 && !_addedJobs)
        {
            batch.Call($"{JobFeedGuard.Lock(database)}, {database.Notify}");
            _addedJobs = true;
        }

        _inserted += writes.Inserts.Count;
        new CommitStatements(database, batch).Write(writes);
        return new(batch.RunAsync(_connection, cancellationToken));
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
        return ExecuteAsync([$"DROP INDEX IF EXISTS {database.Schema}.\"{name}\"", .. statistics], cancellationToken);
    }

    public override async ValueTask CommitAsync()
    {
        if (_addedIndex || (_inserted >= BulkRows && request.Host is null))
        {
            await ExecuteAsync([$"ANALYZE (SKIP_LOCKED) {database.Records}"], CancellationToken.None)
                .ConfigureAwait(false);
        }

        try
        {
            await (request.Host is null ? transaction.CommitAsync() : transaction.ReleaseAsync(Savepoint))
                .ConfigureAwait(false);
            _ended = true;
        }
        catch (Exception exception) when (PostgresDatabase.IsFault(exception))
        {
            throw database.Describe(exception);
        }

        if (_addedJobs && request.Host is null)
        {
            jobs.WakeWorkers();
        }
    }

    public override async ValueTask DisposeAsync()
    {
        try
        {
            if (request.Host is null)
            {
                // This rolls back whatever was not committed.
                await _connection.DisposeAsync().ConfigureAwait(false);
            }
            else if (!Interlocked.Exchange(ref _ended, true))
            {
                await transaction.RollbackAsync(Savepoint).ConfigureAwait(false);
                await transaction.ReleaseAsync(Savepoint).ConfigureAwait(false);
            }
        }
        catch (Exception exception) when (PostgresDatabase.IsFault(exception) || exception is InvalidOperationException)
        {
            // The connection is gone, and the server has undone the transaction.
        }
    }

    private string StatisticsOf(string index, int position) => $"{database.Schema}.\"{index}_{position}\"";

    private ValueTask ExecuteAsync(List<string> statements, CancellationToken cancellationToken)
    {
        PostgresBatch batch = NewBatch();
        statements.ForEach(sql => batch.Execute(sql));
        return new(batch.RunAsync(_connection, cancellationToken));
    }

    private PostgresBatch NewBatch()
    {
        var batch = new PostgresBatch(database) { Patient = request.Exclusive };
        if (!_started && request.Exclusive)
        {
            batch.Execute($"LOCK TABLE {database.Records} IN EXCLUSIVE MODE");
        }
        else if (!_started && request.Shared)
        {
            batch.Execute("SET LOCAL lock_timeout = '250ms'");
        }

        _started = true;
        return batch;
    }
}
