namespace FormKit.Storage.Sqlite;

/// <summary>
/// Ids that are never reused. Unlike <c>AUTOINCREMENT</c>, which writes a counter with every commit, this notes the
/// highest id only before a deletion could hide it.
/// </summary>
internal sealed class SqliteIds(string table)
{
    public static readonly SqliteIds Records = new("formkit_records");
    public static readonly SqliteIds Jobs = new("formkit_jobs");

    private readonly string _last =
        $"SELECT max(value, coalesce((SELECT max(id) FROM {table}), 0)) FROM formkit_meta WHERE name = '{table}'";

    public long Last(SqliteSession session) => session.Prepare(_last).Scalar();

    public void BeforeDeleting(SqliteSession session) => Raise(session, 0);

    /// <summary>Notes the highest id, as at least this one.</summary>
    public void Raise(SqliteSession session, long highest) => session
        .Prepare("UPDATE formkit_meta SET value = ?1 WHERE name = ?2")
        .Bind(Math.Max(highest, Last(session)))
        .Bind(table)
        .Run();
}
