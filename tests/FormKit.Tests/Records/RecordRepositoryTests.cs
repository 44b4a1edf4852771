using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records;
using FormKit.Records.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Tests.Records;

/// <summary>What does not depend on the store. The rest is in the conformance checks.</summary>
public class RecordRepositoryTests
{
    private ServiceProvider _inner = null!;
    private ServiceProvider _provider = null!;
    private CountingStore _store = null!;
    private RecordRepository _records = null!;

    [SetUp]
    public async Task StartAsync()
    {
        _inner = new ServiceCollection().AddFormKit().UseInMemoryStore().Services.BuildServiceProvider();
        _store = new CountingStore(_inner.GetRequiredService<RecordStore>());
        _provider = new ServiceCollection().AddFormKit()
            .UseStore(_ => _store)
            .AddTable("company", new PropertyDefinition("name"))
            .AddTable(
                "programmer",
                new("full_name"),
                new("hired_on", PropertyType.Date),
                new("company_id") { BelongsTo = "company" })
            .Services.BuildServiceProvider();
        _records = _provider.GetRequiredService<RecordRepository>();

        // The first commit also reads the endpoints, which would hold up only some of the writes that follow it.
        await _records.UpdateAsync("company", new RecordId(1), new RecordValues());
        _store.Transactions = 0;
    }

    [TearDown]
    public void Stop()
    {
        _provider.Dispose();
        _inner.Dispose();
    }

    [Test]
    public async Task Records_map_to_and_from_the_hosts_types()
    {
        RecordId company = (await _records.CreateAsync("company", RecordValues.From(new { Name = "Acme" }))).Record.Id;
        var hired = new DateOnly(2030, 1, 2);
        CommitResult created =
            await _records.CreateAsync(
                "programmer", RecordValues.From(new { FullName = "Mina", HiredOn = hired, CompanyId = company }));

        TableRecord? found = await _records.From("programmer").Include("company", Relation.One("company", "company_id"))
            .FirstOrDefaultAsync();

        Assert.That(
            found?.As<Programmer>(),
            Is.EqualTo(new Programmer(created.Record.Id, "Mina", hired, new Company(company, "Acme"))));
    }

    [Test]
    public async Task Relations_take_one_call_a_level_however_many_the_rows()
    {
        for (int i = 0; i < 30; i++)
        {
            await _records.CreateAsync(
                "programmer", new() { ["company_id"] = (await _records.CreateAsync("company", new())).Record.Id });
        }

        _store.Calls = 0;
        IReadOnlyList<TableRecord> found = await _records.From("programmer")
            .Include(
                "company",
                Relation.One("company", "company_id")
                    .Include("staff", Relation.Many("programmer", Field.Id, "company_id")))
            .ToListAsync(100);

        Assert.That(
            found.Select(one => one.GetRelatedOne("company")!.GetRelatedOne("staff")!.Id),
            Is.EqualTo(found.Select(one => one.Id)));
        Assert.That(_store.Calls, Is.EqualTo(3));
    }

    [Test]
    public async Task Change_sets_that_wait_together_share_a_transaction_and_one_that_is_refused_fails_alone()
    {
        Task<CommitResult>[] writes;
        await using (await _inner.GetRequiredService<RecordStore>().BeginAsync(new TransactionRequest()))
        {
            writes =
                [.. "abac".Select(key => _records.CreateAsync("company", new RecordValues { ExternalId = $"{key}" }))];
        }

        Assert.That(
            (await Task.WhenAll(writes)).Select(result => result.Succeeded), Is.EqualTo([true, true, false, true]));
        Assert.That(_store.Transactions, Is.EqualTo(1));
    }

    [Test]
    public async Task Misuse_throws_with_the_mend()
    {
        RecordQuery companies = _records.From("company");

        Assert.That(
            () => _records.From("compny"), Throws.ArgumentException.With.Message.Contains("company, programmer, user"));
        await Assert.ThatAsync(
            () => companies.Where(Field.Of("nam").Exists())
                .CountAsync(), Throws.ArgumentException.With.Message.Contains("one of: name"));
        await Assert.ThatAsync(() => companies.PageAsync(1, 10_001), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(
            () => RecordFilter.Any(
                Enumerable.Repeat(Field.Id.Is(1), 501)), Throws.ArgumentException.With.Message.Contains("IsIn"));
        Assert.That(() => new ChangeSet().Enqueue(new NewJob { Kind = "a\0" }), Throws.ArgumentException);
        Assert.That(() => new ServiceCollection().AddFormKit().AddTable("$submissions"), Throws.ArgumentException);
    }

    private sealed record Company(RecordId Id, string Name);

    private sealed record Programmer(RecordId Id, string FullName, DateOnly HiredOn, Company Company);

    private sealed class CountingStore(RecordStore inner) : RecordStore
    {
        public int Calls { get; set; }

        public int Transactions { get; set; }

        public override JobStore Jobs => inner.Jobs;

        public override ValueTask<StoreTransaction> BeginAsync(
            TransactionRequest request,
            CancellationToken cancellationToken = default)
        {
            Transactions++;
            return inner.BeginAsync(request, cancellationToken);
        }

        public override ValueTask<IReadOnlyList<StoredRecord>> SelectAsync(
            RecordSelection selection,
            CancellationToken cancellationToken = default) =>
            Counted().SelectAsync(selection, cancellationToken);

        public override ValueTask<long> CountAsync(
            StoredCondition condition,
            CancellationToken cancellationToken = default) =>
            Counted().CountAsync(condition, cancellationToken);

        public override ValueTask<IReadOnlyList<IReadOnlyList<StoredRecord>>> JoinAsync(
            RecordJoin join,
            CancellationToken cancellationToken = default) =>
            Counted().JoinAsync(join, cancellationToken);

        public override ValueTask<StoredRecord?> FindHolderAsync(
            UniqueClaim claim,
            CancellationToken cancellationToken = default) =>
            Counted().FindHolderAsync(claim, cancellationToken);

        private RecordStore Counted()
        {
            Calls++;
            return inner;
        }
    }
}
