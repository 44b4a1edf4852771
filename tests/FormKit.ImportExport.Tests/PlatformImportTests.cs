using System.Text;

namespace FormKit.ImportExport.Tests;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public class PlatformImportTests(StoreKind store)
{
    private const string Data = """
        {'records':[
          {'id':1,'type_name':'house','customizable_id':1000,'customizable_type':'User',
           'properties':{'color':'red','next_id':2,'item_ids':[9]}},
          {'id':2,'type_name':'house','user_id':1001,'properties':{'next_id':'1','buyer_id':1000}},
          {'id':9,'type_name':'item','deleted_at':'2020-01-01 00:00:00 UTC','user_id':1000,'properties':{'sold':'true'},
           'addresses':[{'name':'home','postcode':'01-001'}],'images':[{'name':'photo','url':'https://example.com/a.png'}]}],
         'users':[
          {'id':1000,'email':'one@example.com','name':'Ada Lovelace'},
          {'id':1001,'email':'two@example.com','created_at':'2010-10-10 10:00:00','profiles':[
            {'type_name':'student','properties':{'age':21},'attachments':[{'name':'document','url':'files/a.txt'}]}]}]}
        """;

    [Test]
    public async Task Ids_are_remapped_forward_and_in_a_circle_and_a_second_import_adds_nothing()
    {
        await using var shop = new Shop(store);
        await shop.Records.CreateAsync("item", new RecordValues());
        shop.Write("files/a.txt", "hello"u8.ToArray());

        ImportResult first = await shop.ImportJsonAsync(Data);
        ImportResult second = await shop.ImportJsonAsync(Data);

        Assert.That(first.Problems, Is.Empty);
        Assert.That((first.Created, second.Created, second.Matched), Is.EqualTo((6, 0, 6)));
        (TableRecord[] users, TableRecord[] houses) = (await shop.AllAsync("user"), await shop.AllAsync("house"));
        TableRecord item = (await shop.Records.From("item").WithDeleted().ToListAsync(9))[1];
        TableRecord student = (await shop.AllAsync("student")).Single();
        using (Assert.EnterMultipleScope())
        {
            Assert.That(
                houses.Select(house => house.GetId("next_id")), Is.EqualTo(new[] { houses[1].Id, houses[0].Id }));
            Assert.That(houses.Select(house => house.UserId), Is.EqualTo(users.Select(user => user.Id)));
            Assert.That(houses[1].GetId("buyer_id"), Is.EqualTo(users[0].Id));
            Assert.That(houses[0].GetStrings("item_ids"), Is.EqualTo(new[] { item.Id.ToString() }));
            Assert.That((item.DeletedAt?.Year, item.GetBoolean("sold")), Is.EqualTo((2020, true)));
            Assert.That(item.GetString("home") + item.GetString("photo"), Does.Contain("01-001").And.EndWith("/a.png"));
            Assert.That((users[0].GetString("last_name"), users[1].CreatedAt.Year), Is.EqualTo(("Lovelace", 2010)));
            Assert.That(student.UserId, Is.EqualTo(users[1].Id));
            Assert.That(student.GetString("document"), Does.Contain("\"name\":\"a.txt\""));
            Assert.That(shop.Uploads, Is.EqualTo(new[] { "hello" }));
        }
    }

    [Test]
    public async Task A_second_import_sets_what_it_names_and_keeps_the_rest()
    {
        await using var shop = new Shop(store);
        const string File = "{'records':[{'id':1,'type_name':'house','properties':{'color':'red'}}]}";
        await shop.ImportJsonAsync(File);
        RecordId id = (await shop.AllAsync("house"))[0].Id;
        await shop.Records.UpdateAsync("house", id, new RecordValues { ["color"] = "green", ["size"] = "large" });

        await shop.ImportJsonAsync(File);

        Assert.That(await shop.ShowAsync("house"), Is.EqualTo("{'color':'red','size':'large'}"));
        await shop.Records.DeleteAsync("house", id);
        Assert.That((await shop.ImportJsonAsync(File)).Notes, Has.One.Contains("stay deleted"));
        Assert.That(await shop.AllAsync("house"), Is.Empty);
    }

    [Test]
    public async Task An_archive_is_read_whatever_the_order_of_its_columns()
    {
        await using var shop = new Shop(store);
        byte[] zip = Shop.Zip(
            ("export/records.0.csv", "model_schema,properties,id,user_id,created_at\n"
                + "item,\"{\"\"sold\"\":\"\"false\"\",\"\"count\"\":\"\"3\"\"}\",5,7,2021-02-03 04:05:06 UTC\n"),
            ("export/users.csv", "id,email,time_zone\n7,one@example.com,Warsaw\n"),
            ("__MACOSX/export/._users.csv", "\0"));

        ImportResult result = await shop.ImportAsync(zip, name: "a.zip");

        Assert.That(await shop.ShowAsync(), Is.EqualTo("{'count':3,'sold':false}"), string.Join(' ', result.Problems));
        Assert.That((await shop.AllAsync("item"))[0].UserId, Is.EqualTo((await shop.AllAsync("user"))[0].Id));
        Assert.That(result.Notes, Has.One.Contains("'time_zone'"));
    }

    [TestCase("activity_streams_activities.0.csv")]
    [TestCase("activity_steams.csv")]
    public async Task An_archives_activities_are_left_out_with_a_note(string name)
    {
        await using var shop = new Shop(store);
        byte[] zip = Shop.Zip(("users.0.csv", "id,email\n7,one@example.com\n"), (name, "id,uuid,payload\n1,a,{}\n"));

        ImportResult result = await shop.ImportAsync(zip, name: "a.zip");

        Assert.That((result.Status, result.Created), Is.EqualTo((ImportStatus.Imported, 1)));
        Assert.That(result.Notes, Has.One.Contains(name));
    }

    [Test]
    public async Task A_bad_row_or_a_dry_run_leaves_no_record_and_no_file()
    {
        await using var shop = new Shop(store);
        shop.Write("files/a.txt", "hello"u8.ToArray());

        ImportResult dry = await shop.ImportJsonAsync(Data, new() { DryRun = true });
        ImportResult bad = await shop.ImportJsonAsync(
            Data.Replace("'buyer_id':1000", "'buyer_id':5", StringComparison.Ordinal));

        Assert.That((dry.Status, dry.Created), Is.EqualTo((ImportStatus.Imported, 6)));
        Assert.That(
            $"{bad.Problems.Single()}", Does.StartWith("records, row 2, column 'buyer_id', value '5': No user"));
        Assert.That(await shop.Records.From("user", "house", "student").CountAsync(), Is.Zero);
        Assert.That(shop.Uploads, Is.Empty);
    }

    [Test]
    public async Task Good_rows_are_kept_and_the_others_can_be_mended_and_imported()
    {
        await using var shop = new Shop(store);
        using var rejects = new MemoryStream();

        ImportResult result = await shop.ImportAsync(
            "id;color;next_id\n1;=red;2\n2;blue;99\n3;grün;3\n", new() { Rejects = rejects }, "house.csv");
        string written = Encoding.UTF8.GetString(rejects.ToArray());
        ImportResult mended = await shop.ImportAsync(
            written.Replace(";99", ";3", StringComparison.Ordinal), name: "house.csv");

        Assert.That((result.Created, result.Rejected, mended.Created), Is.EqualTo((1, 2, 2)));
        Assert.That(written, Does.Contain(";1;'=red;2"));
        Assert.That(
            (await shop.AllAsync("house")).Select(one => one.GetString("color")),
            Is.EqualTo(new[] { "grün", "=red", "blue" }));
    }

    [Test]
    public async Task A_reference_in_a_file_with_no_ids_is_refused_where_it_could_mean_two_records()
    {
        await using var shop = new Shop(store);
        RecordId local = (await shop.Records.CreateAsync("house", new RecordValues())).Record.Id;
        string file = $"color,next_id\nred,{local}";
        await shop.ImportAsync(file, name: "house.csv");
        await shop.ImportAsync($"id,color\n{local},old", name: "house.csv");

        ImportResult unsure = await shop.ImportAsync(file, name: "house.csv");
        await shop.ImportAsync(file, new() { References = ReferenceIds.Imported }, "house.csv");

        TableRecord[] all = await shop.AllAsync("house");
        Assert.That(unsure.Problems.Single().Message, Does.Contain("--references"));
        Assert.That(
            all.Select(one => one.GetId("next_id")), Is.EqualTo(new RecordId?[] { null, local, null, all[2].Id }));
    }

    [TestCase(UnknownReferences.Keep, "{'next_id':'77'}")]
    [TestCase(UnknownReferences.Drop, "{}")]
    public async Task An_unknown_reference_can_be_kept_or_dropped(UnknownReferences choice, string stored)
    {
        await using var shop = new Shop(store);
        ImportResult result = await shop.ImportAsync(
            "id,next_id\n1,77", new() { UnknownReferences = choice }, "house.csv");

        Assert.That(await shop.ShowAsync("house"), Is.EqualTo(stored));
        Assert.That(result.Notes, Has.One.Contains("next_id"));
    }

    [Test]
    public async Task Cancelling_in_the_middle_keeps_nothing()
    {
        await using var shop = new Shop(store);
        using var stop = new CancellationTokenSource();
        string path = shop.Write(
            "item.csv", Encoding.UTF8.GetBytes("count\n" + string.Join('\n', Enumerable.Range(0, 9000))));
        var progress = new Canceller(stop);

        await Assert.ThatAsync(
            () => shop.Get<Importer>().ImportAsync(path, new() { Progress = progress }, stop.Token),
            Throws.InstanceOf<OperationCanceledException>());
        Assert.That(progress.Heard.Rows, Is.InRange(1, 3000));
        Assert.That(await shop.AllAsync("item"), Is.Empty);
    }

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<ImportProgress>
    {
        public ImportProgress Heard { get; private set; }

        public void Report(ImportProgress value)
        {
            Heard = value;
            stop.Cancel();
        }
    }
}
