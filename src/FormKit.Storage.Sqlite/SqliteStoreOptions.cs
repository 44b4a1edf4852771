namespace FormKit.Storage.Sqlite;

/// <summary>Where and how the SQLite store keeps its data.</summary>
public sealed class SqliteStoreOptions
{
    /// <summary>The database file, on a local disk. It and its folder are created if they are missing.</summary>
    public string Path { get; set; } = "";

    /// <summary>
    /// How long a write waits for another process, or the host's own transaction, to stop writing. The default is 30
    /// seconds.
    /// </summary>
    public TimeSpan BusyTimeout { get; set; } = TimeSpan.FromSeconds(30);

    internal IEnumerable<string> FindProblems()
    {
        if (string.IsNullOrWhiteSpace(Path) || Path.Contains('\0', StringComparison.Ordinal))
        {
            yield return "Path is not set to a file. Give one such as 'forms.db'.";
        }
        else if (Path == ":memory:")
        {
            yield return "Path must be a file. For a test, call UseInMemoryStore() from FormKit.Testing instead.";
        }
        else if (Path.Replace(" ", "", StringComparison.Ordinal)
            .StartsWith("DataSource=", StringComparison.OrdinalIgnoreCase))
        {
            yield return "Path is a connection string. Give only the file's path, such as 'forms.db'.";
        }

        if (BusyTimeout <= TimeSpan.Zero)
        {
            yield return "BusyTimeout must be above zero.";
        }
    }
}
