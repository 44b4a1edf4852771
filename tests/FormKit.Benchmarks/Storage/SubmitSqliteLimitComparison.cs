using FormKit.TestSupport;
using Microsoft.Data.Sqlite;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// Against the limit: prepared inserts, 64 submits' rows to a commit, with nothing checked or indexed.
/// </summary>
internal sealed class SubmitSqliteLimitComparison : Comparison
{
    public override string Name => "submit-sqlite-limit";

    public override async Task<Measurement> RunAsync()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using var submitter = new Submitter(database.Use);
        await using SqliteConnection connection = PeerSqlite.Create(database.SqlitePath + ".peer");
        SqliteCommand[] inserts =
            [.. Submitter.PeerTables.Select(table =>
                new SqliteCommand($"INSERT INTO {table} (Body) VALUES ($body)", connection))];
        Array.ForEach(inserts, insert => insert.Parameters.AddWithValue("$body", Submitter.Body));

        return await submitter.CompareAsync("raw", async () =>
            Submitter.Callers * await Rounds.RateAsync(1, Commit));

        Task Commit()
        {
            using SqliteTransaction transaction = connection.BeginTransaction();
            foreach (SqliteCommand insert in inserts)
            {
                insert.Transaction = transaction;
                for (int i = 0; i < Submitter.Callers; i++)
                {
                    insert.ExecuteNonQuery();
                }
            }

            transaction.Commit();
            return Task.CompletedTask;
        }
    }
}
