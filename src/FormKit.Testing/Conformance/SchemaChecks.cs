using FormKit.Records;
using static FormKit.Testing.Conformance.TrialHost;

namespace FormKit.Testing.Conformance;

internal static class SchemaChecks
{
    public static async Task A_removed_property_is_hidden_and_returns_with_its_data(Trial trial)
    {
        var whole = new TableDefinition("t", new("kept"), new("gone") { Index = true });
        RecordId[] ids = await trial.Start(whole).SeedAsync("t", "{'kept':'1','gone':'x'}");

        RecordRepository without = trial.Start(new TableDefinition("t", new PropertyDefinition("kept"))).Records;
        TableRecord updated = (await without.UpdateAsync("t", ids[0], Values("{'kept':'2'}"))).Record;

        Expect.Equal("""{"kept":"2"}""", updated.Properties.GetRawText());
        await Expect.ThrowsAsync<ArgumentException>(
            () => without.From("t").Where(Field.Of("gone").Exists()).CountAsync());
        await Expect.FindsAsync("a", trial.Start(whole).Records.From("t"), Field.Of("gone").Is("x"));
    }

    public static async Task Each_allowed_change_of_type_converts_the_records(Trial trial)
    {
        (PropertyType From, string Before, PropertyType To, string After)[] changes =
        [
            (PropertyType.Integer, "7", PropertyType.String, "'7'"),
            (PropertyType.Integer, "7", PropertyType.Float, "7"),
            (PropertyType.Integer, "7", PropertyType.Array, "[7]"),
            (PropertyType.Float, "1.5", PropertyType.String, "'1.5'"),
            (PropertyType.Float, "1.5", PropertyType.Array, "[1.5]"),
            (PropertyType.String, "'-7'", PropertyType.Integer, "-7"),
            (PropertyType.String, "'1.5'", PropertyType.Float, "1.5"),
            (PropertyType.String, "'yes'", PropertyType.Boolean, "true"),
            (PropertyType.String, "'x'", PropertyType.Array, "['x']"),
            (PropertyType.Boolean, "true", PropertyType.String, "'true'"),
            (PropertyType.Boolean, "false", PropertyType.Array, "[false]"),
        ];
        await trial.Start(Table(changes.Select(one => one.From)))
            .CreateAsync("t", Json(changes.Select(one => one.Before)));

        RecordQuery query = trial.Start(Table(changes.Select(one => one.To))).Records.From("t");
        TableRecord? record = await query.Where(Field.Of("p5").LessThan(0)).FirstOrDefaultAsync();

        Expect.Equal(Json(changes.Select(one => one.After)).Replace('\'', '"'), record?.Properties.GetRawText());
        Expect.Equal(1, record?.Version);

        static TableDefinition Table(IEnumerable<PropertyType> types) =>
            new(
                "t",
                types.Select((type, n) => new PropertyDefinition($"p{n}", type) { Index = type != PropertyType.Array }));

        static string Json(IEnumerable<string> values) =>
            $"{{{string.Join(',', values.Select((value, n) => $"'p{n}':{value}"))}}}";
    }

    public static async Task A_change_that_one_record_fails_changes_none_and_names_it(Trial trial)
    {
        TrialHost before = trial.Start(One(new("v")));
        await before.Records.CreateManyAsync("t", Enumerable.Repeat(Values("{'v':'1'}"), 1100));
        TableRecord bad = await before.CreateAsync("t", "{'v':'one'}");
        TrialHost after = trial.Start(One(new("v", PropertyType.Integer)));

        StoreException refusal = await Expect.ThrowsAsync<StoreException>(() => after.Records.OpenAsync());

        Expect.Equal(StoreFailure.SchemaChange, refusal.Failure);
        Expect.True(refusal.Message.Contains($"record {bad.Id}.", StringComparison.Ordinal), refusal.Message);
        Expect.Equal("""{"v":"1"}""", (await before.Records.From("t").FirstOrDefaultAsync())?.Properties.GetRawText());
        await before.Records.UpdateAsync("t", bad.Id, Values("{'v':'1'}"));
        Expect.Equal(1101, await after.Records.From("t").Where(Field.Of("v").Is(1)).CountAsync());
    }

    public static async Task A_change_of_type_that_is_not_allowed_is_refused(Trial trial)
    {
        await trial.Start(One(new("v", PropertyType.Float))).CreateAsync("t", "{'v':1}");

        StoreException refusal = await Expect.ThrowsAsync<StoreException>(
            () => trial.Start(One(new("v", PropertyType.Integer))).Records.OpenAsync());

        Expect.True(refusal.Message.Contains("from float to integer", StringComparison.Ordinal), refusal.Message);
    }

    public static async Task Making_a_property_unique_checks_the_records_that_exist(Trial trial)
    {
        TrialHost before = trial.Start(One(new("v")));
        RecordId[] ids = await before.SeedAsync("t", "{'v':'x'}", "{'v':'x'}");
        RecordRepository after = trial.Start(One(new("v") { Unique = true })).Records;

        await Expect.ThrowsAsync<StoreException>(() => after.OpenAsync());
        await before.Records.DeleteAsync("t", ids[1]);

        Expect.Refused(WriteProblemKind.Taken, await after.CreateAsync("t", Values("{'v':'x'}")));
        Expect.True((await trial.Start(One(new("v"))).Records.CreateAsync("t", Values("{'v':'x'}"))).Succeeded);
    }

    public static async Task Indexed_text_is_kept_up_to_its_limit_and_refused_past_it(Trial trial)
    {
        RecordRepository records = trial.Start(One(new("v") { Index = true })).Records;
        string longest = new(new Random(1).GetItems<char>("abcdefghijklmnopqrstuvwxyz0123456789", 2400));
        string longestKey = new([.. Enumerable.Range(0, 500).Select(n => (char)(0x4E00 + (n * 7919 % 20_000)))]);

        Expect.True((await records.UpsertAsync("t", longestKey, new RecordValues { ["v"] = longest })).Succeeded);
        Expect.Refused(
            WriteProblemKind.InvalidValue, await records.CreateAsync("t", new RecordValues { ["v"] = longest + "x" }));
    }

    private static TableDefinition One(PropertyDefinition property) => new("t", property);
}
