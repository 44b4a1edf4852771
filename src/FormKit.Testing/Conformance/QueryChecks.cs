using FormKit.Records;

namespace FormKit.Testing.Conformance;

internal static class QueryChecks
{
    private static readonly TableDefinition People = new(
        "person",
        new("name") { Index = true },
        new("age", PropertyType.Integer) { Index = true },
        new("score", PropertyType.Float),
        new("active", PropertyType.Boolean),
        new("seen", PropertyType.DateTime),
        new("tags", PropertyType.Array),
        new("user_id"),
        new("größe? a.b"));

    private static readonly TableDefinition Pets = new("pet", new("name"), new("age"), new("tags"));

    public static async Task Values_are_compared_by_their_type(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);

        await Expect.FindsAsync("ac", people, Field.Of("age").Is("30"));
        await Expect.FindsAsync("b", people, Field.Of("age").LessThan(10));
        await Expect.FindsAsync("abc", people, Field.Of("age").Between(9, 30));
        await Expect.FindsAsync("ac", people, Field.Of("age").GreaterThan(9.5));
        await Expect.FindsAsync("b", people, Field.Of("age").IsIn(9, 10));
        await Expect.FindsAsync("", people, Field.Of("age").IsIn<int>() | Field.Of("age").Is("old"));
        await Expect.FindsAsync("a", people, Field.Of("score").Is(0.1));
        await Expect.FindsAsync("ab", people, Field.Of("score").IsIn(0.1, 2));
        await Expect.FindsAsync("b", people, Field.Of("active").Is(false));
        await Expect.FindsAsync("ab", people, Field.Of("active").IsIn(true, false));
        await Expect.FindsAsync("a", people, Field.Of("seen").AtMost("2030-01-01T00:00:00Z"));
        await Expect.FindsAsync("de", people, Field.Of("age").Is(null));
        await Expect.FindsAsync(
            "bd", people, Field.Of("age").Is(9) | (Field.Of("name").Exists() & !Field.Of("age").Exists()));
    }

    public static async Task Text_tests_take_every_character_literally(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);
        Field name = "name";

        await Expect.FindsAsync("c", people, name.Contains("%"));
        await Expect.FindsAsync("c", people, name.Contains("_"));
        await Expect.FindsAsync("c", people, name.EndsWith("\\"));
        await Expect.FindsAsync("c", people, name.IgnoringCase().StartsWith("5%"));
        await Expect.FindsAsync("", people, name.Is("' OR 1=1 --") | name.EndsWith("xxÉmile"));
        await Expect.FindsAsync("a", people, name.StartsWith("É"));
        await Expect.FindsAsync("abcd", people, name.Contains(""));
        await Expect.FindsAsync("d", people, Field.Of("größe? a.b").Is("it's"));
    }

    public static async Task Ignoring_case_covers_every_script(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);
        Field name = Field.Of("name").IgnoringCase();

        await Expect.FindsAsync("ab", people, name.Is("éMILE"));
        await Expect.FindsAsync("ab", people, name.StartsWith("É"));
        await Expect.FindsAsync("abd", people, name.IsIn("émile", "οδος"));
        await Expect.FindsAsync("d", people, name.EndsWith("δοσ"));
        await Expect.FindsAsync("", people, name.Contains("emile"));
        await Expect.FindsAsync("ab", people, Field.Of("tags").IgnoringCase().ArrayContains("é"));
    }

    public static async Task Arrays_are_tested_by_their_elements(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);
        Field tags = "tags";

        await Expect.FindsAsync("a", people, tags.ArrayContains("7", "É"));
        await Expect.FindsAsync("ab", people, tags.ArrayContains(7));
        await Expect.FindsAsync("b", people, tags.ArrayOverlaps("é", "none"));
        await Expect.FindsAsync("b", people, tags.IsAmong([7, "é", "none"]));
        await Expect.FindsAsync("acde", people, !tags.IsAmong([7, "é"]));
        await Expect.FindsAsync("a", people, tags.Is(new object[] { "É", 7 }));
        await Expect.FindsAsync("", people, tags.Is(new object[] { 7, "É" }));
        await Expect.FindsAsync("c", people, tags.Is(Array.Empty<string>()));
    }

    public static async Task Built_in_fields_are_apart_from_properties_of_their_name(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);
        IReadOnlyList<TableRecord> all = await people.ToListAsync(9);

        await Expect.FindsAsync("e", people, Field.Of("user_id").Is(5));
        await Expect.FindsAsync("", people, Field.UserId.Is(5));
        await Expect.FindsAsync("bd", people, Field.Id.IsIn(all[3].Id, all[1].Id));
        await Expect.FindsAsync("c", people, Field.ExternalId.IgnoringCase().Is("C"));
        await Expect.FindsAsync("abcde", people, Field.CreatedAt.IsIn(trial.Now, trial.Now.AddDays(1)));
        await Expect.FindsAsync("", people, Field.UpdatedAt.GreaterThan(trial.Now));
    }

    public static async Task Several_tables_are_queried_at_once_though_their_types_differ(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);
        TrialHost host = trial.Start(People, Pets);
        await host.Records.UpsertAsync("pet", "p", TrialHost.Values("{'name':'Rex','age':'30','tags':'7'}"));
        await host.Records.UpsertAsync("pet", "q", TrialHost.Values("{'age':'old'}"));
        RecordQuery both = host.Records.From("person", "pet");

        await Expect.FindsAsync("acp", both, Field.Of("age").Is(30));
        await Expect.FindsAsync("ab", both, Field.Of("tags").ArrayContains(7));
        await Expect.FindsAsync("pq", both, Field.Table.Is("pet"));
        await Expect.FindsAsync("ac", people, Field.Of("age").AtLeast(30));
        Expect.Are("cpabdeq", await both.OrderBy("name").ToListAsync(9));
    }

    public static async Task Sorts_put_missing_values_last_and_break_ties_by_id(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);

        Expect.Are("bacde", await people.OrderBy("age").ToListAsync(9));
        Expect.Are("edcab", await people.OrderByDescending("age").ToListAsync(9));
        Expect.Are("bcade", await people.OrderBy("age").OrderBy("name").ToListAsync(9));
        Expect.Are("bacde", await people.OrderBy("active").ToListAsync(9));
        RecordPage page = await people.OrderBy("age").PageAsync(page: 2, perPage: 2);
        Expect.Are("cd", page.Items);
        Expect.Equal((5L, 3L, true, true), (page.Total, page.TotalPages, page.HasNextPage, page.HasPreviousPage));
        Expect.Equal(5, (await people.PageAsync(page: int.MaxValue, perPage: 10_000)).Total);
    }

    public static async Task A_stream_gives_each_record_once_in_order(Trial trial)
    {
        const int Count = 2300;
        TrialHost host = trial.Start(People);
        await host.Records.CreateManyAsync(
            "person", Enumerable.Range(0, Count).Select(n => new RecordValues { ["age"] = n % 2 == 0 ? null : n % 3 }));
        RecordQuery people = host.Records.From("person");

        foreach (RecordQuery query in (RecordQuery[])[people, people.OrderBy("age"), people.OrderByDescending("age")])
        {
            List<TableRecord> streamed = await query.StreamAsync().ToListAsync();
            Expect.Equal(Count, streamed.Count);
            Expect.True(
                streamed.Select(one => one.Id).SequenceEqual((await query.ToListAsync(Count)).Select(one => one.Id)));
        }
    }

    public static async Task The_largest_filter_that_is_allowed_runs(Trial trial)
    {
        RecordQuery people = await SeedAsync(trial);
        RecordFilter deep = Enumerable.Range(0, 15).Aggregate(Field.Of("age").Is(9), (inner, _) => !!inner);

        await Expect.FindsAsync(
            "ac", people, RecordFilter.Any(Enumerable.Range(10, 500).Select(age => Field.Of("age").Is(age))));
        await Expect.FindsAsync("ac", people, Field.Of("age").IsIn(Enumerable.Range(10, 40_000)));
        await Expect.FindsAsync("b", people, deep);
    }

    private static async Task<RecordQuery> SeedAsync(Trial trial)
    {
        TrialHost host = trial.Start(People);
        await host.SeedAsync(
            "person",
            "{'name':'Émile','age':30,'score':0.1,'active':true,'seen':'2030-01-01T02:00:00+02:00','tags':['É',7]}",
            "{'name':'émile','age':9,'score':2,'active':false,'seen':'2030-01-01T00:00:00.5Z','tags':['7','7','é']}",
            "{'name':'5%_\\\\','age':30,'tags':[]}",
            "{'name':'ΟΔΟΣ','größe? a.b':'it\\u0027s'}",
            "{'user_id':'5'}");
        return host.Records.From("person");
    }
}
