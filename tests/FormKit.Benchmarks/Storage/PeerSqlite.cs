using Microsoft.Data.Sqlite;

namespace FormKit.Benchmarks.Storage;

internal static class PeerSqlite
{
    /// <summary>Opens a new file with FormKit's own settings, and tables that have no index but their key.</summary>
    public static SqliteConnection Create(string path)
    {
        var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; "
            + "PRAGMA cache_size = -32768; PRAGMA wal_autocheckpoint = 16000; "
            + string.Concat(Submitter.PeerTables.Select(table =>
                $"CREATE TABLE {table} (Id INTEGER PRIMARY KEY, Body TEXT NOT NULL);"));
        command.ExecuteNonQuery();
        return connection;
    }
}
