using System.Data.Common;
using FormKit.Jobs.Storage;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace FormKit.Storage.Postgres;

internal sealed class PostgresStore(
    PostgresDatabase database,
    TimeProvider time,
    ILogger logger) : RecordStore, IDisposable
{
    private readonly PostgresJobStore _jobs = new(database, time, logger);

    public override JobStore Jobs => _jobs;

    public override bool SupportsTenants => true;

    public PostgresBackplane CreateBackplane() => new(database, logger);

    public override async ValueTask<StoreTransaction> BeginAsync(
        TransactionRequest request,
        CancellationToken cancellationToken = default)
    {
        if (request.Host is not null)
        {
            return await JoinHostAsync(request.Host, cancellationToken).ConfigureAwait(false);
        }

        PostgresSession session = await database.BeginAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (request.Exclusive)
            {
                await TableLock.TakeAsync(database, session, $"{database.Records} IN EXCLUSIVE MODE", cancellationToken)
                    .ConfigureAwait(false);
            }

            return new PostgresTransaction(database, session, request, _jobs);
        }
        catch
        {
            await session.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Runs jobs that were left waiting for nothing, and drops indexes that are no longer declared.</summary>
    public async Task TidyAsync(CancellationToken cancellationToken)
    {
        await _jobs.ReleaseStrandedAsync(cancellationToken).ConfigureAwait(false);
        await RetiredIndexes.TryDropAsync(database, cancellationToken).ConfigureAwait(false);
    }

    public override async ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
        RecordSelection selection,
        CancellationToken cancellationToken = default) => await database
            .QueryAsync(dialect => dialect.Select(selection), PostgresRows.Record, cancellationToken, selection.Bytes())
            .ConfigureAwait(false);

    public override ValueTask<long> CountAsync(
        StoredCondition condition,
        CancellationToken cancellationToken = default) => CountAsync(condition, atMost: null, cancellationToken);

    public override async ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
        RecordJoin join,
        CancellationToken cancellationToken = default) => JoinMatches.Deal(
        join,
        await database.QueryAsync(
            dialect => dialect.Join(join),
            row => (PostgresRows.Record(row), row.GetString(RecordSql.JoinKeyColumn)),
            cancellationToken).ConfigureAwait(false));

    public override async ValueTask<StoredRecord?> FindHolderAsync(
        UniqueClaim claim,
        CancellationToken cancellationToken = default) => (await database.QueryAsync(
            dialect => $"SELECT {dialect.RecordColumns} FROM {database.Schema}.claims c "
                + $"JOIN {dialect.Records} r ON r.id = c.record_id WHERE c.digest = {dialect.Parameter(claim.GetDigest())}",
            PostgresRows.Record,
            cancellationToken).ConfigureAwait(false)).FirstOrDefault();

    public void Dispose()
    {
        _jobs.Dispose();
        database.Dispose();
    }

    internal override async ValueTask<long> CountAsync(
        StoredCondition condition,
        int? atMost,
        CancellationToken cancellationToken) =>
        (await database.QueryAsync(dialect => dialect.Count(condition, atMost), PostgresRows.Number, cancellationToken)
            .ConfigureAwait(false))[0];

    internal override async ValueTask<List<RecordGroup>?> CountGroupsAsync(
        StoredCondition condition,
        IReadOnlyList<StoredField> fields,
        CancellationToken cancellationToken) => await database.QueryAsync(
        dialect => dialect.CountGroups(condition, fields),
        row =>
            new RecordGroup([.. Enumerable.Range(0, fields.Count).Select(row.TextOrNull)], row.GetInt64(fields.Count)),
        cancellationToken).ConfigureAwait(false);

    internal override async ValueTask<List<TallyRow>?> TallyAsync(
        StoredCondition condition,
        ValueTally tally,
        CancellationToken cancellationToken) => await database.QueryAsync(
        dialect => dialect.Tally(condition, tally),
        row => new TallyRow(row.GetInt32(0), row.TextOrNull(1), row.GetInt64(2)),
        cancellationToken).ConfigureAwait(false);

    internal override DocumentTesting CanRun(DocumentTest test) =>
        new JsonPathCondition(test.Condition).IsExact ? DocumentTesting.Exact : DocumentTesting.Narrows;

    internal override Exception? FindRetriedCause(StoreException error) => EntityFrameworkRetries.FindCause(error);

    private async ValueTask<StoreTransaction> JoinHostAsync(DbTransaction host, CancellationToken cancellationToken)
    {
        if (host is not NpgsqlTransaction { Connection: { } connection } transaction)
        {
            throw new InvalidOperationException(
                "The PostgreSQL store can join only an open Npgsql transaction. "
                + "With EF Core, pass Database.CurrentTransaction.GetDbTransaction().");
        }

        await database.EnsureOpenAsync(cancellationToken).ConfigureAwait(false);
        if (connection.Database != database.Name)
        {
            throw new InvalidOperationException(
                $"The transaction is on the database '{connection.Database}', but FormKit's data is in '{database.Name}'. "
                + "Use one database for both.");
        }

        var session = new PostgresSession(database, transaction);
        await session.JoinAsync(cancellationToken).ConfigureAwait(false);
        return new PostgresTransaction(database, session, new TransactionRequest { Host = host }, _jobs);
    }
}
