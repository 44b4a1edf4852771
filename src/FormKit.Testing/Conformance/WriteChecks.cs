using System.Text;
using System.Text.Json;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Records.Storage;
using static FormKit.Testing.Conformance.TrialHost;

namespace FormKit.Testing.Conformance;

internal static class WriteChecks
{
    /// <summary>A property of each type, named after it.</summary>
    private static readonly TableDefinition Typed = new(
        "typed", Enum.GetValues<PropertyType>().Select(
            type => new PropertyDefinition(type.ToString().ToLowerInvariant(), type)));

    private static readonly TableDefinition Items = new(
        "item", new("code") { Unique = true }, new("name"), new(
            "stock", PropertyType.Integer), new("tags", PropertyType.Array));

    public static async Task Every_type_reads_back_after_a_restart(Trial trial)
    {
        const string Json = "{'string':'É \\u0022q\\u0022 😀','text':'','integer':-9223372036854775808,'float':1E+300,"
            + "'decimal':1234567890123456789.50,'boolean':false,'date':'2030-12-31','datetime':'2017-07-07T12:00:00Z',"
            + "'time':'23:59:00','array':[1,'a',null,{'b':[true]}],'geojson':{'type':'Point','coordinates':[1.5,2]},"
            + "'upload':'https://files.example/a.png','address':{'city':'Oslo'}}";
        RecordValues values = Values(Json);
        values["datetime"] = "2017-07-07 14:00:00 +0200";
        (values.ExternalId, values.UserId) = ("x", new RecordId(7));
        RecordId id = (await trial.Start(Typed).Records.CreateAsync("typed", values)).Record.Id;

        TableRecord read = (await trial.Start(Typed).Records.FindAsync("typed", id))!;

        Expect.True(
            JsonElement.DeepEquals(JsonElement.Parse(Json.Replace('\'', '"')), read.Properties),
            read.Properties.ToString());
        Expect.Equal("1234567890123456789.50", read.GetString("decimal"));
        Expect.Equal(
            ("x", 7L, 1L, trial.Now, trial.Now),
            (read.ExternalId, read.UserId?.Value, read.Version, read.CreatedAt, read.UpdatedAt));
    }

    public static async Task A_value_of_the_wrong_type_is_refused_with_its_table_and_property(Trial trial)
    {
        TrialHost host = trial.Start(Typed);
        CommitResult result = await host.Records.CreateAsync(
            "typed", Values(
                "{'integer':'30','date':'2030-02-30','geojson':{'type':'Point','coordinates':[0,91]},'nope':1}"));

        Expect.Sequence(["integer", "date", "geojson", "nope"], result.Problems.Select(problem => problem.Property));
        Expect.True(
            result.Problems[0].Message.StartsWith("Property 'integer' of table 'typed'", StringComparison.Ordinal));
        Expect.Equal(0, await host.Records.From("typed").CountAsync());
    }

    public static async Task Text_holding_U0000_is_kept_and_found(Trial trial)
    {
        TrialHost host = trial.Start(Items);
        RecordId[] ids = await host.SeedAsync(
            "item", "{'code':'a\\u0000b','tags':['\\u0000']}", "{'code':'a'}", "{'code':'\\\\u0000'}");
        RecordQuery items = host.Records.From("item");

        Expect.Equal("a\0b", (await host.Records.FindAsync("item", ids[0]))!.GetString("code"));
        Expect.Equal("\\u0000", (await host.Records.FindAsync("item", ids[2]))!.GetString("code"));
        await Expect.FindsAsync("a", items, Field.Of("code").Is("a\0b"));
        await Expect.FindsAsync("b", items, Field.Of("code").Is("a"));
        await Expect.FindsAsync("a", items, Field.Of("code").EndsWith("\0b") & Field.Of("tags").ArrayContains("\0"));
        await Expect.FindsAsync("", items, Field.ExternalId.Is("a\0"));
        Expect.Refused(WriteProblemKind.InvalidValue, await host.Records.UpsertAsync("item", "\0", Values("{}")));
    }

    public static async Task An_update_changes_only_what_it_names_at_the_expected_version(Trial trial)
    {
        TrialHost host = trial.Start(Items);
        RecordId id = (await host.CreateAsync("item", "{'code':'a','name':'old','stock':1}")).Id;
        trial.Now += TimeSpan.FromHours(1);

        await host.Records.UpdateAsync("item", id, Values("{'name':'new','stock':null}"), expectedVersion: 1);
        CommitResult stale = await host.Records.UpdateAsync("item", id, Values("{'name':'stale'}"), expectedVersion: 1);

        TableRecord read = (await host.Records.FindAsync("item", id))!;
        Expect.Refused(WriteProblemKind.VersionConflict, stale);
        Expect.Equal("""{"code":"a","name":"new"}""", read.Properties.GetRawText());
        Expect.Equal((2L, trial.Now.AddHours(-1), trial.Now), (read.Version, read.CreatedAt, read.UpdatedAt));
        Expect.Refused(
            WriteProblemKind.NotFound, await host.Records.UpdateAsync(TableDefinition.Users, id, Values("{}")));
    }

    public static async Task Atomic_operations_apply_to_the_stored_value(Trial trial)
    {
        TrialHost host = trial.Start(Items);
        RecordId id = (await host.CreateAsync("item", "{'tags':[7,'7','x']}")).Id;

        await host.Records.UpdateAsync(
            "item", id, new RecordValues().Increment("stock", 5).Decrement("stock").ArrayRemove("tags", 7)
                .ArrayAppend("tags", "y"));
        CommitResult overflow =
            await host.Records.UpdateAsync("item", id, new RecordValues().Increment("stock", long.MaxValue));

        Expect.Equal(
            """{"stock":4,"tags":["x","y"]}""",
            (await host.Records.FindAsync("item", id))!.Properties.GetRawText());
        Expect.Refused(WriteProblemKind.InvalidValue, overflow);
    }

    public static async Task A_deleted_record_hides_until_restored_and_a_purged_id_is_not_reused(Trial trial)
    {
        TrialHost host = trial.Start(Items);
        RecordId[] ids = await host.SeedAsync("item", "{}", "{}");
        RecordQuery items = host.Records.From("item");

        await host.Records.DeleteAsync("item", ids[1]);
        Expect.Are("a", await items.ToListAsync(9));
        Expect.Are("b", await items.Where(Field.DeletedAt.Is(trial.Now)).ToListAsync(9));
        await host.Records.RestoreAsync("item", ids[1]);
        Expect.Are("ab", await items.ToListAsync(9));
        await host.Records.PurgeAsync("item", ids[1]);
        Expect.Are("a", await items.WithDeleted().ToListAsync(9));
        Expect.True((await trial.Start(Items).CreateAsync("item", "{}")).Id.Value > ids[1].Value);
    }

    public static async Task A_unique_value_has_one_live_holder(Trial trial)
    {
        TrialHost host = trial.Start(Items);
        RecordId[] ids = await host.SeedAsync("item", "{'code':'x'}", "{'code':'y'}");

        CommitResult repeat = await host.Records.CreateAsync("item", Values("{'code':'x'}"));
        CommitResult swap = await host.Records.CommitAsync(new ChangeSet()
            .Add(RecordWrite.Update("item", ids[0], Values("{'code':'y'}")))
            .Add(RecordWrite.Update("item", ids[1], Values("{'code':'x'}"))));
        await host.Records.DeleteAsync("item", ids[0]);
        await host.CreateAsync("item", "{'code':'y'}");
        await host.CreateAsync(TableDefinition.Users, "{'email':'É@example.com'}");

        Expect.Equal(
            (WriteProblemKind.Taken, "code", ids[0]),
            (repeat.Problems[0].Kind, repeat.Problems[0].Property, repeat.Problems[0].HolderId));
        Expect.True(swap.Succeeded);
        Expect.Refused(WriteProblemKind.Taken, await host.Records.RestoreAsync("item", ids[0]));
        Expect.Refused(
            WriteProblemKind.Taken,
            await host.Records.CreateAsync(TableDefinition.Users, Values("{'email':'é@example.com'}")));
    }

    public static async Task An_external_id_can_pass_from_one_record_to_another(Trial trial)
    {
        TrialHost host = trial.Start(Items);
        RecordId[] ids = await host.SeedAsync("item", "{'code':'x'}", "{}");

        Expect.Refused(
            WriteProblemKind.AlreadyExists,
            await host.Records.CreateAsync("item", new RecordValues { ExternalId = "a" }));
        await host.Records.CommitAsync(new ChangeSet()
            .Add(RecordWrite.Update("item", ids[0], new RecordValues { ExternalId = "z" }))
            .Add(RecordWrite.Update("item", ids[1], new RecordValues { ExternalId = "a" })));

        Expect.Are("za", await host.Records.From("item").ToListAsync(9));
        Expect.Refused(WriteProblemKind.Taken, await host.Records.CreateAsync("item", Values("{'code':'x'}")));
    }

    public static async Task A_change_set_commits_all_or_none(Trial trial)
    {
        TrialHost host = trial.Start(Items);

        CommitResult result = await host.Records.CommitAsync(new ChangeSet()
            .Add(RecordWrite.Create("item", Values("{'code':'x'}")))
            .Enqueue(new NewJob { Kind = Kind })
            .Add(RecordWrite.Delete("item", new RecordId(999))));

        Expect.Refused(WriteProblemKind.NotFound, result);
        Expect.Equal(
            (0L, 0L), (await host.Records.From().CountAsync(), (await host.Jobs.ListAsync(new JobQuery())).Total));
        Expect.True((await host.Records.CreateAsync("item", Values("{'code':'x'}"))).Succeeded);
    }

    public static async Task Bulk_writes_change_all_or_none(Trial trial)
    {
        const int Count = 1200;
        TrialHost host = trial.Start(Items);
        RecordQuery items = host.Records.From("item");
        IEnumerable<RecordValues> many =
            Enumerable.Range(0, Count).Select(n => new RecordValues { ["code"] = $"c{n}", ["stock"] = n });

        BulkResult refused = await host.Records.CreateManyAsync("item", many.Append(Values("{'code':'c0'}")));
        Expect.Equal((Count, 0L), (refused.Problems[0].Position, await items.CountAsync()));
        Expect.Equal(Count, (await host.Records.CreateManyAsync("item", many)).Count);
        Expect.Equal(Count, (await items.UpdateAllAsync(new RecordValues().Increment("stock"))).Count);
        Expect.Equal(100, (await items.Where(Field.Of("stock").AtMost(100)).DeleteAllAsync()).Count);
        Expect.Equal(40, (await items.Where(Field.Of("stock").AtMost(40)).RestoreAllAsync()).Count);
        Expect.Equal(60, (await items.Where(Field.DeletedAt.Exists()).PurgeAllAsync()).Count);
        Expect.Equal(Count - 60, await items.WithDeleted().CountAsync());
    }

    public static async Task A_reserved_document_returns_byte_for_byte_and_stays_out_of_queries(Trial trial)
    {
        const string Json = """{ "flow":"f", "z":1.50, "a":"\u0000é", "n":1e400 }""";
        TableDefinition table = TableDefinition.Reserved("documents", new PropertyDefinition("flow") { Index = true });
        var claim = new UniqueClaim("scope", new string('v', 10_000));
        TrialHost host = trial.Start(table, Items);

        await host.Database.CommitAsync(new ChangeSet().Insert(table, "k", Encoding.UTF8.GetBytes(Json), [claim]));

        Expect.Equal(Json, Encoding.UTF8.GetString((await host.Database.FindAsync(table, "k"))!.Json.Span));
        Expect.Equal("k", (await host.Database.FindClaimAsync(claim))?.Key);
        await Expect.FindsAsync("k", host.Database.From(table), Field.Of("flow").Is("f"));
        Expect.Equal(0, await host.Records.From().CountAsync());
        await Expect.ThrowsAsync<ArgumentException>(() => host.Records.From(table.Name).CountAsync());
        await host.Database.CommitAsync(new ChangeSet().Purge(table, "k"));
        Expect.Equal(null, await host.Database.FindClaimAsync(claim));
    }
}
