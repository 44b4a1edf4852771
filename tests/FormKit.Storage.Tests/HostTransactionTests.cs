using System.Data.Common;
using System.Transactions;
using FormKit.Commands;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Submissions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;

namespace FormKit.Storage.Tests;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
[Parallelizable]
public class HostTransactionTests(StoreKind kind)
{
    [Test]
    public async Task A_submit_commits_or_rolls_back_with_an_EF_Core_transaction([Values] bool commit)
    {
        using var database = new TestDatabase(kind);
        await using var host = new StoreHost(database.Use);
        await host.Records.OpenAsync();
        database.Execute("CREATE TABLE orders (\"Id\" integer PRIMARY KEY)");
        await using DbConnection connection = database.Connect();
        await using var context = new ShopContext(kind, connection);

        await using (IDbContextTransaction transaction = await context.Database.BeginTransactionAsync())
        {
            context.Add(new Order { Id = 1 });
            await context.SaveChangesAsync();
            SubmitResult result =
                await host.SubmitAsync(options: new() { Transaction = transaction.GetDbTransaction() });
            context.Add(new Order { Id = 2 });
            await context.SaveChangesAsync();

            Assert.That(result.IsAccepted, Is.True);
            Assert.That(await host.CountAsync(), Is.EqualTo((0L, 0L, 0L)));
            await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        long kept = commit ? 1 : 0;
        Assert.That(await host.CountAsync(), Is.EqualTo((kept, kept, kept)));
        Assert.That(await context.Set<Order>().CountAsync(), Is.EqualTo(kept * 2));
        await host.Get<JobWorker>().DrainAsync();
        Assert.That(host.Transport.Requests, Has.Count.EqualTo(kept));
    }

    [Test]
    public async Task An_edit_and_commands_commit_or_roll_back_with_the_hosts_transaction([Values] bool commit)
    {
        using var database = new TestDatabase(kind);
        await using var host = new StoreHost(
            kit => database.Use(kit.AddCommand<Jot>("jot", step => step.Text("text", "Text"))));
        SubmitResult first = await host.SubmitAsync();
        await using DbConnection connection = database.Connect();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        var commands = host.Get<CommandRunner>();

        SubmitResult? edit =
            await host.Get<FormService>().EditAsync(first.Id!, first.Version, """{"text":"new"}""", transaction);
        CommandResult run = await commands.RunAsync("jot", """{"text":"now"}""", transaction);
        CommandResult queued = await commands.EnqueueAsync("jot", """{"text":"later"}""", transaction);
        await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        await host.Get<JobWorker>().DrainAsync();

        Assert.That((edit?.IsAccepted, run.Succeeded, queued.Succeeded), Is.EqualTo((true, true, true)));
        Assert.That((await host.Get<SubmissionArchive>().FindAsync(first.Id!))!.Version, Is.EqualTo(commit ? 2 : 1));
        Assert.That(await host.Records.From("note").CountAsync(), Is.EqualTo(commit ? 3 : 1));
        Assert.That((await commands.RunAsync("jot", "{}", null)).Succeeded, Is.False);
    }

    [Test]
    public async Task The_hosts_commit_wakes_the_workers_and_lets_other_writers_go_on()
    {
        using var database = new TestDatabase(kind);
        await using var host = new StoreHost(database.Use);
        await host.Records.OpenAsync();
        await using DbConnection connection = database.Connect();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        Task<CommitResult> other = host.Records.CreateAsync("note", new RecordValues());
        await host.Records.CommitAsync(
            new ChangeSet { Transaction = transaction }.Enqueue(new NewJob { Kind = "work" }));
        await host.Jobs.GetLanesAsync();
        var seen = new TaskCompletionSource();
        host.Jobs.JobsAvailable += async (_, _) =>
            _ = (await host.Jobs.GetLanesAsync()).Count > 0 && seen.TrySetResult();

        await transaction.CommitAsync();

        await seen.Task.WaitAsync(Eventually.Patience);
        Assert.That((await other).Succeeded, Is.True);
    }

    [Test]
    public async Task A_refusal_or_a_failure_leaves_the_hosts_transaction_usable()
    {
        using var database = new TestDatabase(kind);
        await using var host = new StoreHost(database.Use);
        await host.Records.OpenAsync();
        database.Execute(kind == StoreKind.Sqlite
            ? "CREATE TRIGGER bad BEFORE INSERT ON formkit_jobs BEGIN SELECT RAISE(ABORT, 'no'); END"
            : "ALTER TABLE jobs ADD CHECK (false)");
        await using DbConnection connection = database.Connect();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();

        CommitResult first = await host.Records.CommitAsync(Note("a"));
        CommitResult repeat = await host.Records.CommitAsync(Note("a"));
        await Assert.ThatAsync(
            () => host.Records.CommitAsync(
                Note("b").Enqueue(new NewJob { Kind = "work" })), Throws.TypeOf<StoreException>());
        await host.Records.CommitAsync(Note("c"));
        await transaction.CommitAsync();

        Assert.That((first.Succeeded, repeat.Succeeded), Is.EqualTo((true, false)));
        Assert.That(
            (await host.Records.From("note").ToListAsync(9)).Select(note => note.ExternalId), Is.EqualTo(["a", "c"]));

        ChangeSet Note(string key) =>
            new ChangeSet { Transaction = transaction }.Add(
                RecordWrite.Create("note", new RecordValues { ExternalId = key }));
    }

    [Test]
    public async Task A_transaction_that_has_ended_or_is_on_another_database_is_refused([Values] bool ended)
    {
        using var database = new TestDatabase(kind);
        using var other = new TestDatabase(StoreKind.Sqlite);
        await using var host = new StoreHost(database.Use);
        await host.SubmitAsync();
        await using DbConnection connection = (ended ? database : other).Connect();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        await (ended ? transaction.CommitAsync() : Task.CompletedTask);

        await Assert.ThatAsync(
            () => host.SubmitAsync(options: new() { Transaction = transaction }), Throws.InvalidOperationException);
        Assert.That(await host.CountAsync(), Is.EqualTo((1L, 1L, 1L)));
    }

    [Test]
    public async Task An_ambient_scope_is_not_joined()
    {
        using var database = new TestDatabase(kind);
        await using var host = new StoreHost(database.Use);

        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await host.SubmitAsync();
            await host.Records.CreateManyAsync("note", [new RecordValues()]);
        }

        Assert.That(await host.CountAsync(), Is.EqualTo((1L, 2L, 1L)));
    }

    private sealed class Jot : FormCommand
    {
        public override ValueTask ExecuteAsync(CommandContext context, CancellationToken cancellationToken)
        {
            context.Changes.Add(RecordWrite.Create("note", new RecordValues()));
            return default;
        }
    }

    private sealed class Order
    {
        public int Id { get; init; }
    }

    private sealed class ShopContext(StoreKind kind, DbConnection connection) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            _ = kind == StoreKind.Sqlite ? optionsBuilder.UseSqlite(connection) : optionsBuilder.UseNpgsql(connection);

        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Order>().ToTable("orders").Property(order => order.Id).ValueGeneratedNever();
    }
}
