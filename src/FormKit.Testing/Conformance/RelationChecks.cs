using FormKit.Records;

namespace FormKit.Testing.Conformance;

internal static class RelationChecks
{
    private static readonly TableDefinition[] Tables =
    [
        new("company", new PropertyDefinition("name")),
        new(
            "programmer",
            new("level", PropertyType.Integer),
            new("company_id") { BelongsTo = "company" },
            new("former_id", PropertyType.Integer)),
        new("ranking", new PropertyDefinition("ids", PropertyType.Array) { BelongsTo = "programmer" }),
    ];

    private static readonly Relation Staff = Relation.Many("programmer", Field.Id, "company_id");
    private static readonly Relation Ranked = Relation.Many("programmer", "ids");

    public static async Task Relations_run_in_either_direction_across_strings_and_integers(Trial trial)
    {
        RecordRepository records = await SeedAsync(trial);

        Expect.Equal("a|a|b|a||", await RelatedAsync(records, "programmer", Relation.One("company", "company_id")));
        Expect.Equal("b|b||||", await RelatedAsync(records, "programmer", Relation.One("company", "former_id")));
        Expect.Equal("abd|c|", await RelatedAsync(records, "company", Staff));
        Expect.Equal(
            "|ab|", await RelatedAsync(records, "company", Relation.Many("programmer", Field.Id, "former_id")));
        Expect.Equal(
            "c|c||||",
            await RelatedAsync(records, "programmer", Relation.Many("programmer", "former_id", "company_id")));
    }

    public static async Task Each_parent_has_its_own_filter_sort_and_limit(Trial trial)
    {
        RecordRepository records = await SeedAsync(trial);

        Expect.Equal("bd|c|", await RelatedAsync(records, "company", Staff.OrderByDescending("level").Limit(2)));
        Expect.Equal(
            "b|c|", await RelatedAsync(records, "company", Staff.Where(Field.Of("level").AtLeast(2)).Limit(1)));
        Expect.Equal("abd|cg|", await RelatedAsync(records, "company", Staff.WithDeleted()));
    }

    public static async Task Arrays_relate_in_their_own_order_and_in_reverse(Trial trial)
    {
        RecordRepository records = await SeedAsync(trial);
        Relation rankings = Relation.Many("ranking", Field.Id, "ids");

        Expect.Equal("dab|a|", await RelatedAsync(records, "ranking", Ranked));
        Expect.Equal("da|a|", await RelatedAsync(records, "ranking", Ranked.Limit(2)));
        Expect.Equal("bd|a|", await RelatedAsync(records, "ranking", Ranked.OrderByDescending("level").Limit(2)));
        Expect.Equal("ab|a||a||", await RelatedAsync(records, "programmer", rankings));
        Expect.Equal("ab|a||a||", await RelatedAsync(records, "programmer", rankings.Limit(2)));
        Expect.Equal("ab|ab|", await RelatedAsync(records, "ranking", Relation.Many("ranking", "ids", "ids")));
    }

    public static async Task Relations_nest(Trial trial)
    {
        RecordRepository records = await SeedAsync(trial);

        TableRecord? ranking = await records.From("ranking")
            .Include("people", Ranked.Include("company", Relation.One("company", "company_id").Include("staff", Staff)))
            .FirstOrDefaultAsync();

        Expect.Are("abd", ranking!.GetRelated("people")[0].GetRelatedOne("company")!.GetRelated("staff"));
    }

    public static async Task Records_are_filtered_by_their_related_records(Trial trial)
    {
        RecordRepository records = await SeedAsync(trial);
        RecordFilter senior = Field.Of("level").Is(3);

        await Expect.FindsAsync("ab", records.From("company"), RecordFilter.Has(Staff));
        await Expect.FindsAsync("a", records.From("company"), RecordFilter.Has(Staff.Where(senior)));
        await Expect.FindsAsync("a", records.From("ranking"), RecordFilter.Has(Ranked.Where(senior)));
        await Expect.FindsAsync(
            "ab", records.From("programmer"), RecordFilter.Has(Relation.One("company", "former_id")));
        await Expect.FindsAsync(
            "abd", records.From("programmer"), RecordFilter.Has(Relation.Many("ranking", Field.Id, "ids")));
    }

    /// <summary>The external ids of each parent's related records, with a bar between parents.</summary>
    private static async Task<string> RelatedAsync(RecordRepository records, string table, Relation relation) =>
        string.Join(
        '|',
        from parent in await records.From(table).Include("related", relation).ToListAsync(9)
        select string.Concat(parent.GetRelated("related").Select(child => child.ExternalId)));

    private static async Task<RecordRepository> SeedAsync(Trial trial)
    {
        TrialHost host = trial.Start(Tables);
        RecordId[] companies = await host.SeedAsync("company", "{}", "{}", "{}");
        RecordId[] people = await host.SeedAsync(
            "programmer",
            $"{{'level':1,'company_id':'{companies[0]}','former_id':{companies[1]}}}",
            $"{{'level':3,'company_id':{companies[0]},'former_id':{companies[1]}}}",
            $"{{'level':2,'company_id':'{companies[1]}'}}",
            $"{{'level':2,'company_id':'{companies[0]}'}}",
            $"{{'company_id':'0{companies[0]}'}}",
            "{'company_id':'none'}",
            $"{{'company_id':'{companies[1]}'}}");
        await host.Records.DeleteAsync("programmer", people[^1]);
        await host.SeedAsync(
            "ranking",
            $"{{'ids':['{people[3]}','gone',{people[0]},'{people[0]}','{people[1]}']}}",
            $"{{'ids':[{people[0]}]}}",
            "{}");
        return host.Records;
    }
}
