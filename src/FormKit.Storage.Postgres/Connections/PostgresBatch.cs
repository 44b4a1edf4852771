using FormKit.Storage.Sql;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>
/// Statements to send in one round trip. Each sees what other transactions committed before it began.
/// </summary>
internal sealed class PostgresBatch(PostgresDatabase database)
{
    private readonly List<Statement> _statements = [];

    /// <summary>Whether to wait however long it takes, rather than for the connection's command timeout.</summary>
    public bool Patient { get; init; }

    public void Execute(string sql, params IReadOnlyList<object> parameters) =>
        _statements.Add(new Statement(sql, parameters, null, null));

    /// <summary>Adds a statement that gives rows. The list fills when the batch runs.</summary>
    public List<T> Query<T>(string sql, IReadOnlyList<object> parameters, Func<NpgsqlDataReader, T> read)
    {
        List<T> rows = [];
        _statements.Add(new Statement(sql, parameters, rows.Clear, row => rows.Add(read(row))));
        return rows;
    }

    public List<T> Query<T>(Func<SqlDialect, string> write, Func<NpgsqlDataReader, T> read)
    {
        var dialect = new PostgresDialect(database.Schema);
        return Query(write(dialect), dialect.Parameters, read);
    }

    public async Task RunAsync(NpgsqlConnection connection, CancellationToken cancellationToken)
    {
        if (_statements.Count == 0)
        {
            return;
        }

        using var batch = new NpgsqlBatch(connection);
        if (Patient)
        {
            batch.Timeout = 0;
        }

        _statements.ForEach(statement => batch.BatchCommands.Add(statement.ToCommand()));
        try
        {
            NpgsqlDataReader reader = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
            {
                // The reader passes over statements that give no rows.
                foreach (Statement statement in _statements.Where(one => one.Read is not null))
                {
                    statement.Clear!();
                    while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                    {
                        statement.Read!(reader);
                    }

                    await reader.NextResultAsync(cancellationToken).ConfigureAwait(false);
                }
            }
        }
        catch (Exception exception) when (PostgresDatabase.IsFault(exception))
        {
            throw database.Describe(exception);
        }
    }

    /// <summary>Adds a <c>SELECT</c> that is run for what its functions do.</summary>
    public void Call(string functions) => Query($"SELECT {functions}", [], _ => true);

    private sealed record Statement(
        string Sql,
        IReadOnlyList<object> Parameters,
        Action? Clear,
        Action<NpgsqlDataReader>? Read)
    {
        public NpgsqlBatchCommand ToCommand()
        {
            var command = new NpgsqlBatchCommand(Sql);
            foreach (object value in Parameters)
            {
                command.Parameters.Add((value as NpgsqlParameter)?.Clone() ?? new NpgsqlParameter { Value = value });
            }

            return command;
        }
    }
}
