using FormKit.Records;
using FormKit.TestSupport;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// Loads 200 programmers, each with a different company: by <c>Include</c>, and by a query for each row.
/// </summary>
internal sealed class RelatedPostgresComparison : Comparison
{
    private const int Rows = 200;
    private const int Stored = 10_000;

    public override string Name => "related-postgres";

    public override async Task<Measurement> RunAsync()
    {
        using PostgresCluster cluster = PostgresCluster.Start(durable: true);
        await using ServiceProvider provider = new ServiceCollection().AddFormKit()
            .UsePostgres(cluster.ConnectionString)
            .AddTable("company", new("name"), new("url"))
            .AddTable("programmer", new("email"), new("company_id") { BelongsTo = "company" })
            .Services.BuildServiceProvider();
        var records = provider.GetRequiredService<RecordRepository>();
        await records.CreateManyAsync("company", Enumerable.Range(0, Stored)
            .Select(n => new RecordValues { ["name"] = $"Company {n}", ["url"] = $"https://{n}.example" }));
        RecordId[] companies = await records.From("company").StreamAsync().Select(company => company.Id).ToArrayAsync();
        new Random(1).Shuffle(companies);
        await records.CreateManyAsync(
            "programmer", companies.Select(
                id => new RecordValues { ["email"] = $"p{id}@example.com", ["company_id"] = id }));
        cluster.Analyze();

        if (!(await IncludeAsync()).SequenceEqual(await PerRowAsync()))
        {
            throw new InvalidOperationException("The two ways found different companies.");
        }

        for (int round = 0; round < 3; round++)
        {
            await Rounds.RateAsync(1, IncludeAsync);
        }

        (double ours, double theirs) = await Rounds.MediansAsync(
            5, () => Rounds.RateAsync(1, IncludeAsync), () => Rounds.RateAsync(1, PerRowAsync));
        return new Measurement(ours / theirs, new Dictionary<string, double>
        {
            ["includeMilliseconds"] = 1000 / ours,
            ["perRowMilliseconds"] = 1000 / theirs,
        });

        async Task<List<string>> IncludeAsync() =>
        [
            .. from programmer in await records.From("programmer")
            .Include("company", Relation.One("company", "company_id")).ToListAsync(Rows)
               select programmer.GetRelatedOne("company")!.GetString("name")!,
        ];

        async Task<List<string>> PerRowAsync()
        {
            List<string> names = [];
            foreach (TableRecord programmer in await records.From("programmer").ToListAsync(Rows))
            {
                names.Add(
                    (await records.FindAsync("company", programmer.GetId("company_id")!.Value))!.GetString("name")!);
            }

            return names;
        }
    }
}
