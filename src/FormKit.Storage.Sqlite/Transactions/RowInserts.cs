namespace FormKit.Storage.Sqlite;

/// <summary>
/// Inserts many rows with a statement, which keeps SQLite's place in each index instead of seeking it anew.
/// </summary>
internal sealed class RowInserts
{
    private static readonly int[] Sizes = [32, 8, 2, 1];

    private readonly string[] _statements;

    public RowInserts(string table, string columns)
    {
        // OR FAIL spares SQLite from undoing a statement: after any failure the whole transaction is undone anyway.
        string row = $"({string.Join(", ", columns.Split(',').Select(_ => "?"))})";
        _statements = Array.ConvertAll(
            Sizes, size =>
                $"INSERT OR FAIL INTO {table} ({columns}) VALUES {string.Join(", ", Enumerable.Repeat(row, size))}");
    }

    public void Run<T>(SqliteSession session, IReadOnlyList<T> rows, Action<SqliteStatement, T> bind)
    {
        int next = 0;
        for (int choice = 0; choice < Sizes.Length; choice++)
        {
            SqliteStatement? statement = null;
            while (rows.Count - next >= Sizes[choice])
            {
                statement ??= session.Prepare(_statements[choice]);
                for (int i = 0; i < Sizes[choice]; i++)
                {
                    bind(statement, rows[next++]);
                }

                statement.Run();
            }
        }
    }
}
