using System.Data;
using FormKit.Records;
using FormKit.Storage.Sql;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>
/// Brings the schema to the current format. Of hosts that start together, one does it while the rest wait.
/// </summary>
internal static class PostgresMigrator
{
    public const int Format = 1;

    public static async Task RunAsync(PostgresDatabase database)
    {
        try
        {
            NpgsqlConnection connection = await database.OpenUnenlistedAsync(default).ConfigureAwait(false);
            await using (connection.ConfigureAwait(false))
            {
                CheckEncoding(connection);
                database.Name = connection.Database;
                if ((await PendingAsync(connection, database.Schema).ConfigureAwait(false)).Any())
                {
                    await MigrateAsync(connection, database.Schema).ConfigureAwait(false);
                }
            }
        }
        catch (Exception exception) when (PostgresDatabase.IsFault(exception))
        {
            throw database.Describe(exception);
        }
    }

    private static void CheckEncoding(NpgsqlConnection connection)
    {
        if (connection.PostgresParameters.GetValueOrDefault("server_encoding") is { } encoding and not "UTF8")
        {
            throw new StoreException(
                StoreFailure.Incompatible,
                $"The database '{connection.Database}' is in {encoding}, which cannot hold every answer. "
                + "Create one with ENCODING 'UTF8'.");
        }
    }

    // Disposing of the connection rolls back a migration that fails.
    private static async Task MigrateAsync(NpgsqlConnection connection, string schema)
    {
        NpgsqlTransaction transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted)
            .ConfigureAwait(false);
        await RunAsync(connection, $"SELECT pg_advisory_xact_lock(hashtextextended('formkit {schema}', 0))")
            .ConfigureAwait(false);
        IEnumerable<string> pending = await PendingAsync(connection, schema).ConfigureAwait(false);

        // IF NOT EXISTS would ask for a right that the owner of a ready-made schema may lack.
        if (await RunAsync(connection, $"SELECT 1 FROM pg_namespace WHERE '\"' || nspname || '\"' = '{schema}'")
            .ConfigureAwait(false) is null)
        {
            await RunAsync(connection, $"CREATE SCHEMA {schema}").ConfigureAwait(false);
        }

        await RunAsync(connection, $"SET LOCAL search_path = {schema}").ConfigureAwait(false);
        foreach (string script in pending.Append($"UPDATE formkit_format SET version = {Format}"))
        {
            await RunAsync(connection, script).ConfigureAwait(false);
        }

        await transaction.CommitAsync().ConfigureAwait(false);
    }

    // It reads the catalog's tables, since its caches do not refresh on taking an advisory lock.
    private static async Task<IEnumerable<string>> PendingAsync(NpgsqlConnection connection, string schema)
    {
        string exists =
            $"SELECT 1 FROM pg_tables WHERE '\"' || schemaname || '\"' = '{schema}' AND tablename = 'formkit_format'";
        int format = await RunAsync(connection, exists).ConfigureAwait(false) is null
            ? 0
            : (int)(await RunAsync(connection, $"SELECT version FROM {schema}.formkit_format").ConfigureAwait(false))!;
        return StoreFormat.MigrationsAfter(format, Format, typeof(PostgresMigrator), $"The schema {schema}");
    }

    private static async Task<object?> RunAsync(NpgsqlConnection connection, string sql)
    {
        using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync().ConfigureAwait(false);
    }
}
