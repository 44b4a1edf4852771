using System.Data.Common;
using FormKit.Testing;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace FormKit.TestSupport;

/// <summary>
/// An empty database of any kind, for one test. Any number of hosts can use it. Dispose of them first.
/// </summary>
public sealed class TestDatabase : IDisposable
{
    private static readonly Lazy<PostgresCluster> Cluster = new(() => PostgresCluster.Start(durable: false));

    private readonly StoreKind _kind;
    private readonly InMemoryDatabase _memory = new();
    private readonly DirectoryInfo _folder;

    /// <summary>Without PostgreSQL, a test that asks for it is skipped or, under <c>CI=true</c>, fails.</summary>
    public TestDatabase(StoreKind kind)
    {
        Prerequisite.Require(
            kind != StoreKind.Postgres || PostgresCluster.Binaries is not null,
            "PostgreSQL's server is not installed: initdb is neither in /usr/lib/postgresql nor on PATH.");
        _kind = kind;
        _folder = Directory.CreateTempSubdirectory("formkit-");
    }

    public string SqlitePath => Path.Combine(_folder.FullName, "forms.db");

    /// <summary>This test's schema on the PostgreSQL server, which all the tests of a process share.</summary>
    public string Schema { get; } = $"test_{Guid.NewGuid():N}";

    /// <summary>Connects to the shared server, with the schema as the application's name and the search path.</summary>
    public string PostgresConnectionString =>
        $"{Cluster.Value.ConnectionString};Application Name={Schema};Search Path={Schema}";

    public void Use(FormKitBuilder builder) => _ = _kind switch
    {
        StoreKind.Memory => builder.UseInMemoryStore(_memory),
        StoreKind.Sqlite => builder.UseSqlite(SqlitePath),
        _ => builder.UsePostgres(
            $"{Cluster.Value.ConnectionString};Application Name={Schema}", options => options.Schema = Schema),
    };

    /// <summary>Opens a connection of the host's own.</summary>
    public DbConnection Connect()
    {
        DbConnection connection = _kind == StoreKind.Sqlite
            ? new SqliteConnection($"Data Source={SqlitePath};Pooling=false")
            : new NpgsqlConnection($"{PostgresConnectionString};Pooling=false");
        connection.Open();
        return connection;
    }

    /// <summary>Runs SQL on a connection of its own, and gives the first value.</summary>
    public object? Execute(string sql)
    {
        using DbConnection connection = Connect();
        using DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
