namespace FormKit.ImportExport.Tests;

[TestFixture(StoreKind.Memory)]
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public class KeptIdTests(StoreKind store)
{
    // The first user and the first house share an id, and the database's own settings have the lowest ones.
    private const string Data = """
        {'users':[{'id':1,'email':'one@example.com','password':'p'},{'id':70,'email':'two@example.com'}],
         'records':[
          {'id':1,'type_name':'house','user_id':1,'properties':{'user_id':'1','next_id':2}},
          {'id':2,'type_name':'house','properties':{'user_id':'70','buyer_id':1}},
          {'id':900,'type_name':'house','properties':{'user_id':'404'}}]}
        """;

    private static readonly ImportOptions Keep = new() { KeepIds = true };

    [TestCase(null)]
    [TestCase(2)]
    public async Task Records_keep_their_ids_and_a_user_who_must_yield_is_followed(int? batchRows)
    {
        await using var shop = new Shop(store);

        ImportResult first = await shop.ImportJsonAsync(Data, Keep with { BatchRows = batchRows });
        ImportResult second = await shop.ImportJsonAsync(Data, Keep);

        Assert.That(first.Problems.Concat(second.Problems), Is.Empty);
        Assert.That((first.Created, second.Created, second.Matched), Is.EqualTo((5, 0, 5)));
        Assert.That(first.Notes.Single(), Does.StartWith("Some rows of 'user' have new ids"));
        TableRecord[] houses = await shop.AllAsync("house");
        TableRecord[] users = await shop.AllAsync("user");
        RecordId moved = users[1].Id;
        Assert.That(houses.Select(house => house.Id.Value), Is.EqualTo(new[] { 1, 2, 900 }));
        Assert.That((users[0].Id.Value, users[1].GetString("email")), Is.EqualTo((70, "one@example.com")));
        Assert.That(houses.Select(house => house.GetString("user_id")), Is.EqualTo(new[] { $"{moved}", "70", "404" }));
        Assert.That((houses[0].UserId, houses[1].GetId("buyer_id")), Is.EqualTo((moved, moved)));
        Assert.That(houses[0].GetString("next_id"), Is.EqualTo("2"));
        Assert.That((await shop.Records.CreateAsync("item", new RecordValues())).Record.Id.Value, Is.GreaterThan(900));
    }

    [Test]
    public async Task A_dry_run_changes_nothing_and_not_the_next_id_either()
    {
        await using var shop = new Shop(store);

        ImportResult result = await shop.ImportJsonAsync(Data, Keep with { DryRun = true });

        Assert.That((result.Status, result.Created), Is.EqualTo((ImportStatus.Imported, 5)));
        Assert.That((await shop.Records.CreateAsync("item", new RecordValues())).Record.Id.Value, Is.LessThan(70));
    }

    [Test]
    public async Task A_stored_record_is_never_overwritten_by_a_row_that_only_shares_its_id()
    {
        await using var shop = new Shop(store);
        RecordId own = (await shop.Records.CreateAsync("item", new RecordValues { ["code"] = "mine" })).Record.Id;

        Assert.That(
            await shop.TryAsync($"id,code\n{own},theirs", Keep), Does.Contain("Something in the database has this id"));
        Assert.That(await shop.ShowAsync(), Is.EqualTo("{'code':'mine'}"));
    }

    [TestCase("{'id':'a1','type_name':'item'}", "Only a whole number")]
    [TestCase("{'id':'007','type_name':'item'}", "Only a whole number")]
    [TestCase("{'id':9223372036854775807,'type_name':'item'}", "Only a whole number")]
    [TestCase("{'id':50,'type_name':'item'},{'id':50,'type_name':'house'}", "A row of 'item' has this id too")]
    [TestCase("{'id':60,'type_name':'item'}", "imported before under a new id")]
    public async Task An_id_that_cannot_be_kept_makes_its_row_bad(string rows, string message)
    {
        await using var shop = new Shop(store);
        await shop.ImportJsonAsync("{'records':[{'id':60,'type_name':'item'}]}");

        ImportResult result = await shop.ImportJsonAsync($"{{'records':[{rows}]}}", Keep);

        Assert.That(result.Problems.Single().Message, Does.Contain(message));
    }

    [Test]
    public async Task Without_the_option_each_property_that_looks_like_a_reference_is_named_once()
    {
        await using var shop = new Shop(
            store, kit => kit.AddTable(
                "lot", new("owner"), new("stripe_id"), new("size"), new("house"), new("tag_ids", PropertyType.Array)));

        ImportResult result = await shop.ImportJsonAsync("""
            {'records':[{'id':1,'type_name':'lot','properties':{'owner':'5','stripe_id':'cus_1','size':'5','tag_ids':[1]}},
                        {'id':2,'type_name':'lot','properties':{'owner':'6','house':7}}]}
            """);

        Assert.That(
            result.Notes.Select(note => note.Split('\'')[1]), Is.EqualTo(new[] { "owner", "tag_ids", "house" }));
    }
}
