using System.Data.Common;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Submissions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace FormKit.Storage.Tests;

[Parallelizable]
public class EntityFrameworkRetryTests
{
    [Test]
    public async Task A_dropped_connection_is_retried_and_the_work_is_done_once(
        [Values("submit", "edit", "changes")] string work,
        [Values] bool isKilled)
    {
        using var database = new TestDatabase(StoreKind.Postgres);
        await using var host = new StoreHost(database.Use);
        SubmitResult first = await host.SubmitAsync();
        var settings = new NpgsqlConnectionStringBuilder(database.PostgresConnectionString) { Pooling = false };
        var relay = new TcpRelay(settings.Port);
        using var spare = new TcpRelay(settings.Port);
        await using var context = new RetryingContext(Through(relay));
        int attempts = 0;

        await context.Database.CreateExecutionStrategy().ExecuteAsync(async () =>
        {
            if (++attempts == 2 && !isKilled)
            {
                context.Database.SetConnectionString(Through(spare));
            }

            await using IDbContextTransaction transaction = await context.Database.BeginTransactionAsync();
            await context.Database.ExecuteSqlAsync($"SELECT 1");
            if (attempts == 1)
            {
                Drop(isKilled ? null : relay, database, context.Database.GetDbConnection());
            }

            DbTransaction joined = transaction.GetDbTransaction();
            await (work switch
            {
                "submit" => host.SubmitAsync(options: new() { Transaction = joined }),
                "edit" => host.Get<FormService>().EditAsync(first.Id!, first.Version, """{"text":"new"}""", joined),
                _ => (Task)host.Records.CommitAsync(
                    new ChangeSet { Transaction = joined }.Enqueue(new NewJob { Kind = "work" })),
            });
            await transaction.CommitAsync();
        });

        if (isKilled)
        {
            relay.Dispose();
        }

        long stored = work == "submit" ? 2 : 1;
        Assert.That((attempts, await host.CountAsync()), Is.EqualTo((2, (stored, stored, 2L))));

        string Through(TcpRelay way) =>
            new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Host = "127.0.0.1", Port = way.Port }
                .ConnectionString;
    }

    [Test]
    public async Task Outside_a_retrying_strategy_it_is_still_a_store_exception()
    {
        using var database = new TestDatabase(StoreKind.Postgres);
        await using var host = new StoreHost(database.Use);
        await host.SubmitAsync();
        await using DbConnection connection = database.Connect();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        Drop(null, database, connection);

        await Assert.ThatAsync(
            () => host.SubmitAsync(options: new() { Transaction = transaction }), Throws.TypeOf<StoreException>());
    }

    // The network breaks, or else the server ends the session.
    private static void Drop(TcpRelay? network, TestDatabase database, DbConnection connection)
    {
        if (network is null)
        {
            database.Execute($"SELECT pg_terminate_backend({((NpgsqlConnection)connection).ProcessID}, 5000)");
        }

        network?.Dispose();
    }

    private sealed class RetryingContext(string connectionString) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            optionsBuilder.UseNpgsql(connectionString, npgsql => npgsql.EnableRetryOnFailure(3, TimeSpan.Zero, null));
    }
}
