using System.Text;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Submissions;

namespace FormKit.Storage.Tests;

/// <summary>The files in Formats were written by the release of their format. They must never be changed.</summary>
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
[Parallelizable]
public class FormatTests(StoreKind kind)
{
    private static readonly TableDefinition Shops = new(
        "shop",
        new("name") { Unique = true },
        new("price", PropertyType.Decimal) { Index = true },
        new("opened", PropertyType.DateTime),
        new("tags", PropertyType.Array),
        new("at", PropertyType.GeoJson),
        new("owner", PropertyType.Integer) { BelongsTo = TableDefinition.Users });

    [Test]
    public async Task A_database_of_a_newer_format_is_refused_untouched()
    {
        using TestDatabase database = Load(1);
        database.Execute(kind == StoreKind.Sqlite
            ? "UPDATE formkit_meta SET value = 99 WHERE name = 'format'"
            : "UPDATE formkit_format SET version = 99");
        object? before = Contents(database);

        await using (var host = new StoreHost(database.Use, RandomScript.Tables))
        {
            await Assert.ThatAsync(
                () => host.SubmitAsync(),
                Throws.TypeOf<StoreException>().With.Message.Contains("format 99").And.Property("Failure")
                    .EqualTo(StoreFailure.Incompatible));
        }

        Assert.That(Contents(database), Is.EqualTo(before));
    }

    [Test]
    public async Task The_records_of_format_1_open_whole()
    {
        using TestDatabase database = Load(1);
        await using var host = new StoreHost(database.Use, Shops);
        RecordQuery shops = host.Records.From("shop");

        TableRecord? shop = await shops
            .Where(Field.Of("at").WithinKilometers(5, new GeoPoint(10.7, 59.9)) & Field.Of("price").Is(1.5))
            .Where(Field.Of("tags").ArrayContains(7) & Field.Of("opened").LessThan("2031-01-01"))
            .Include("owner", Relation.One(TableDefinition.Users, "owner"))
            .FirstOrDefaultAsync();

        Assert.That(shop?.Properties.GetRawText(), Does.StartWith(
            """{"name":"Café\u0000","price":1.50,"opened":"2030-01-02T03:04:05Z","tags":["a",7],"at":{"type":"Point","coordinates":[10.75,59.91]}"""));
        Assert.That((shop.ExternalId, shop.Version, shop.CreatedAt.Year), Is.EqualTo(("cafe", 1L, 2020)));
        Assert.That(shop.GetRelatedOne("owner")?.GetString("email"), Is.EqualTo("Mina@example.com"));
        Assert.That(
            (await shops.Where(Field.DeletedAt.Exists()).FirstOrDefaultAsync())?.GetString("name"),
            Is.EqualTo("Closed"));
        Assert.That(
            (await host.Records.CreateAsync("shop", new() { ["name"] = "Café\0" })).Problems.Single().HolderId,
            Is.EqualTo(shop.Id));
        Assert.That(
            (await host.Records.CreateAsync("user", new() { ["email"] = "mina@example.com" })).Succeeded, Is.False);
        Assert.That(
            (await host.Records.CreateAsync("shop", new() { ["name"] = "New" })).Record.Id.Value,
            Is.GreaterThan(shop.Id.Value + 1));
    }

    [Test]
    public async Task The_submissions_and_jobs_of_format_1_open_whole()
    {
        using TestDatabase database = Load(1);
        await using var host = new StoreHost(database.Use, Shops);

        SubmitResult repeat = await host.SubmitAsync("delivered", new SubmitOptions { IdempotencyKey = "first" });
        ResultFeed<Job> feed = await host.Jobs.ReadFeedAsync(new JobFeedQuery());

        Assert.That(repeat.IsDuplicate, Is.True);
        Assert.That(await host.CountAsync(), Is.EqualTo((2L, 2L, 2L)));
        Assert.That(feed.Items.Select(job => job.State), Is.EqualTo([JobState.Succeeded, JobState.Pending]));
        Assert.That((await host.Jobs.GetAttemptsAsync(feed.Items[0].Id)).Single().Status, Is.EqualTo(200));
        await host.Get<JobWorker>().DrainAsync();
        Assert.That(
            Encoding.UTF8.GetString(host.Transport.Requests.Single().Body.Span),
            Does.Contain("""{"text":"waiting"}"""));
    }

    private TestDatabase Load(int format)
    {
        var database = new TestDatabase(kind);
        string fixture = Path.Combine(AppContext.BaseDirectory, "Formats", $"{format}");
        if (kind == StoreKind.Sqlite)
        {
            File.Copy($"{fixture}.sqlite", database.SqlitePath);
        }
        else
        {
            database.Execute(File.ReadAllText($"{fixture}.postgres.sql")
                .Replace("fixture_schema", database.Schema, StringComparison.Ordinal));
        }

        return database;
    }

    private object? Contents(TestDatabase database) =>
        kind == StoreKind.Sqlite
            ? File.ReadAllBytes(database.SqlitePath)
            : database.Execute(
                "SELECT (SELECT string_agg(r::text, '' ORDER BY id) FROM records r) || (SELECT version FROM formkit_format)"
            );
}
