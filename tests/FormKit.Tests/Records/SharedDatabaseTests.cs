using FormKit.Records;
using FormKit.Tests.Submissions;

namespace FormKit.Tests.Records;

[TestFixture(StoreKind.Memory)]
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public class SharedDatabaseTests(StoreKind kind)
{
    [Test]
    public async Task A_host_that_does_not_declare_users_leaves_their_unique_properties_alone()
    {
        using var database = new TestDatabase(kind);
        await using var web = new FormHost(database, kit =>
            kit.AddTable("user", new PropertyDefinition("handle") { Unique = true }));
        await using var worker = new FormHost(database, _ => { });
        Task<CommitResult> CreateAsync() =>
            web.Get<RecordRepository>().CreateAsync("user", new RecordValues { ["handle"] = "zoe" });

        await CreateAsync();
        await worker.Get<RecordRepository>().OpenAsync();

        Assert.That((await CreateAsync()).Problems.Single().Kind, Is.EqualTo(WriteProblemKind.Taken));
    }

    [Test]
    public async Task A_large_float_is_found_by_its_value_and_a_type_that_was_read_can_be_written_back()
    {
        using var database = new TestDatabase(kind);
        await using var host = new FormHost(database, kit =>
            kit.AddTable("star", new PropertyDefinition("mass", PropertyType.Float)));
        var records = host.Get<RecordRepository>();
        Star star = (await records.CreateAsync("star", new RecordValues { ["mass"] = 1 })).Record.As<Star>();

        await records.UpdateAsync(
            "star", star.Id, RecordValues.From(star with { Mass = 1.2345678901234568E+18 }), star.Version);

        Assert.That(
            await records.From("star").Where(Field.Of("mass").Is(1.2345678901234568E+18)).CountAsync(), Is.EqualTo(1));
    }

    private sealed record Star(RecordId Id, long Version, double Mass);
}
