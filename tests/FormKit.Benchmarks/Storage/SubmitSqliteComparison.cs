using FormKit.TestSupport;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// Against EF Core at its fastest: one open connection and one context, keys made by the caller, and no change
/// detection. SQLite has one writer, so a single loop beats callers that contend for it.
/// </summary>
internal abstract class SubmitSqliteComparison(string name, int callers) : Comparison
{
    public override string Name => name;

    public override async Task<Measurement> RunAsync()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using var submitter = new Submitter(database.Use);
        await using SqliteConnection connection = PeerSqlite.Create(database.SqlitePath + ".peer");
        await using var context = new PeerContext(connection);
        context.ChangeTracker.AutoDetectChangesEnabled = false;
        long id = 0;

        return await submitter.CompareAsync("efCore", () => Rounds.RateAsync(1, Save), callers);

        Task Save()
        {
            id++;
            foreach (string table in Submitter.PeerTables)
            {
                context.Set<Row>(table).Add(new Row { Id = id, Body = Submitter.Body });
            }

            context.SaveChanges();
            context.ChangeTracker.Clear();
            return Task.CompletedTask;
        }
    }

    internal sealed class Together() : SubmitSqliteComparison("submit-sqlite", Submitter.Callers);

    internal sealed class Alone() : SubmitSqliteComparison("submit-alone", callers: 1);

    private sealed class Row
    {
        public long Id { get; init; }

        public required string Body { get; init; }
    }

    private sealed class PeerContext(SqliteConnection connection) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            optionsBuilder.UseSqlite(connection).EnableThreadSafetyChecks(false);

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            foreach (string table in Submitter.PeerTables)
            {
                modelBuilder.SharedTypeEntity<Row>(table).Property(row => row.Id).ValueGeneratedNever();
            }
        }
    }
}
