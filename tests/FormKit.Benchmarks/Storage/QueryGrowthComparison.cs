using FormKit.Records;
using FormKit.TestSupport;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Storage;

/// <summary>An indexed page among 100,000 records and among 1,000,000. The ratio is that of the worse store.</summary>
internal sealed class QueryGrowthComparison : Comparison
{
    private const int Small = 100_000;
    private const int Large = 1_000_000;
    private const int OrdersEach = 50;
    private const int PerPage = 20;

    public override string Name => "query-growth";

    public override async Task<Measurement> RunAsync()
    {
        using var files = new TestDatabase(StoreKind.Sqlite);
        (double Small, double Large) sqlite =
            await MeasureAsync((builder, size) => builder.UseSqlite($"{files.SqlitePath}.{size}"), () => { });
        using PostgresCluster cluster = PostgresCluster.Start(durable: false);
        (double Small, double Large) postgres = await MeasureAsync(
            (builder, size) => builder.UsePostgres(cluster.ConnectionString, options => options.Schema = $"of_{size}"),
            cluster.Analyze);

        return new Measurement(
            Math.Min(sqlite.Small / sqlite.Large, postgres.Small / postgres.Large), new Dictionary<string, double>
            {
                ["sqliteSmallMicroseconds"] = sqlite.Small,
                ["sqliteLargeMicroseconds"] = sqlite.Large,
                ["postgresSmallMicroseconds"] = postgres.Small,
                ["postgresLargeMicroseconds"] = postgres.Large,
            });
    }

    private static async Task<(double Small, double Large)> MeasureAsync(
        Action<FormKitBuilder, int> useStore,
        Action settle)
    {
        await using ServiceProvider small = await FillAsync(useStore, Small);
        await using ServiceProvider large = await FillAsync(useStore, Large);
        settle();
        return await Rounds.MediansAsync(3, () => TimePagesAsync(small, Small), () => TimePagesAsync(large, Large));
    }

    // Each customer's orders lie scattered over the whole table, as they would after years.
    private static async Task<ServiceProvider> FillAsync(Action<FormKitBuilder, int> useStore, int size)
    {
        FormKitBuilder builder = new ServiceCollection().AddFormKit()
            .AddTable(
                "order", new("customer", PropertyType.Integer) { Index = true }, new("total", PropertyType.Integer));
        useStore(builder, size);
        ServiceProvider provider = builder.Services.BuildServiceProvider();
        await provider.GetRequiredService<RecordRepository>().CreateManyAsync(
            "order", Enumerable.Range(0, size).Select(
                n => new RecordValues { ["customer"] = n % (size / OrdersEach), ["total"] = n % 997 }));
        return provider;
    }

    private static async Task<double> TimePagesAsync(ServiceProvider provider, int size)
    {
        RecordQuery orders = provider.GetRequiredService<RecordRepository>().From("order").OrderByDescending(Field.Id);
        return 1e6 / await Rounds.RateAsync(1, async () =>
            {
                RecordPage page = await orders.Where(Field.Of("customer").Is(Random.Shared.Next(size / OrdersEach)))
                    .PageAsync(1, PerPage);
                if (page is not { Total: OrdersEach, Items.Count: PerPage })
                {
                    throw new InvalidOperationException($"A page had {page.Items.Count} of {page.Total} records.");
                }
            });
    }
}
