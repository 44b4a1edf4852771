using System.Net.Sockets;
using System.Transactions;
using FormKit.Records;
using FormKit.Storage.Sql;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>FormKit's schema in one database: its names, its connections, and what its errors mean.</summary>
internal sealed class PostgresDatabase : IDisposable
{
    private const int MaxAttempts = 10;

    private readonly OpenOnce _opening;
    private readonly bool _ownsSource;

    public PostgresDatabase(NpgsqlDataSource source, string schema, bool ownsSource)
    {
        Source = source;
        Schema = $"\"{schema}\"";
        Channel = $"{schema}_jobs";
        _ownsSource = ownsSource;
        _opening = new OpenOnce(() => PostgresMigrator.RunAsync(this));
    }

    public NpgsqlDataSource Source { get; }

    /// <summary>The schema's name, quoted.</summary>
    public string Schema { get; }

    /// <summary>The channel on which commits announce jobs.</summary>
    public string Channel { get; }

    /// <summary>The database's name, once it is open.</summary>
    public string? Name { get; set; }

    public string Records => $"{Schema}.records";

    public string Jobs => $"{Schema}.jobs";

    public string Notify => $"pg_notify('{Channel}', '')";

    public static bool IsFault(Exception exception) =>
        exception is NpgsqlException or SocketException or TimeoutException;

    public Task EnsureOpenAsync(CancellationToken cancellationToken) => _opening.EnsureAsync(cancellationToken);

    public async ValueTask<NpgsqlConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        await EnsureOpenAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await OpenUnenlistedAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (IsFault(exception))
        {
            throw Describe(exception);
        }
    }

    /// <summary>
    /// Stays out of the caller's <see cref="TransactionScope"/>, which would undo what was acknowledged.
    /// </summary>
    public async ValueTask<NpgsqlConnection> OpenUnenlistedAsync(CancellationToken cancellationToken)
    {
        using TransactionScope? outside = Transaction.Current is null
            ? null
            : new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
        return await Source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Runs statements as one transaction, in one round trip, and again if they lose a deadlock.</summary>
    public async Task RunAsync(PostgresBatch batch, CancellationToken cancellationToken)
    {
        for (int attempt = 1; ; attempt++)
        {
            NpgsqlConnection connection = await ConnectAsync(cancellationToken).ConfigureAwait(false);
            await using (connection.ConfigureAwait(false))
            {
                try
                {
                    await batch.RunAsync(connection, cancellationToken).ConfigureAwait(false);
                    return;
                }
                catch (StoreException exception)
                    when (exception.Failure == StoreFailure.Contention && attempt < MaxAttempts)
                {
                    // All of it was rolled back.
                }
            }
        }
    }

    /// <summary>Only reads, and so tries once more if the pooled connection turns out to have been closed.</summary>
    public async Task<List<T>> QueryAsync<T>(
        Func<SqlDialect, string> write,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancellationToken)
    {
        var batch = new PostgresBatch(this);
        List<T> rows = batch.Query(write, read);
        try
        {
            await RunAsync(batch, cancellationToken).ConfigureAwait(false);
        }
        catch (StoreException exception) when (exception.InnerException
            is PostgresException { SqlState: PostgresErrorCodes.AdminShutdown } or { InnerException: IOException })
        {
            await RunAsync(batch, cancellationToken).ConfigureAwait(false);
        }

        return rows;
    }

    public StoreException Describe(Exception cause)
    {
        if (cause is PostgresException { InvariantSeverity: not ("FATAL" or "PANIC") } refusal)
        {
            return refusal.SqlState switch
            {
                PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.DeadlockDetected
                    or PostgresErrorCodes.SerializationFailure =>
                    new StoreException(
                        StoreFailure.Contention, "The transaction lost a race with another. Run it again.", cause),
                PostgresErrorCodes.DiskFull =>
                    Unavailable("PostgreSQL's disk is full. Nothing was written. Free some space and try again."),
                _ => Unavailable($"PostgreSQL refused the statement: {refusal.MessageText} ({refusal.SqlState})."),
            };
        }

        // Whatever broke this connection has probably broken the idle ones, each of which would fail one more call.
        Source.Clear();
        return Unavailable(
            $"The connection to PostgreSQL failed: {cause.Message}. Nothing was acknowledged. Try again.");

        StoreException Unavailable(string message) => new(StoreFailure.Unavailable, message, cause);
    }

    public void Dispose()
    {
        if (_ownsSource)
        {
            Source.Dispose();
        }
    }
}
