namespace FormKit.GraphQL;

/// <summary>Reads pages of records and their relations.</summary>
internal sealed class RecordReader(
    RecordDatabase database,
    TemporaryTokens tokens,
    CredentialFields credentials,
    RecordFiles? files = null,
    PropertyFiles? siteFiles = null)
{
    public QueryTranslator Translator { get; } = new(database.Tables);

    public CredentialFields Credentials => credentials;

    public TemporaryTokens Tokens => tokens;

    /// <summary>The address of a file that a site took or an import brought. Null if there is none.</summary>
    public async Task<string?> LinkAsync(string id, GraphQLFieldCall field) =>
        (siteFiles is null ? null : await siteFiles.LinkAsync(id, field).ConfigureAwait(false))
        ?? (files is null ? null : await files.LinkAsync(id, field.CancellationToken).ConfigureAwait(false));

    public RecordQuery Query(QuerySpec spec) => new(database, spec);

    public RecordNode? Show(TableRecord? record) => record is null ? null : new RecordNode(record, new(this, [record]));

    public async Task<ListPage> PageAsync(IReadOnlyList<TableDefinition> tables, GraphQLFieldCall field)
    {
        (GraphRun run, CancellationToken cancellationToken) = (field.Run, field.CancellationToken);
        if (Translator.Translate(tables, field.Input, inMemory: true) is not { } spec)
        {
            return ListPage.Of<TableRecord>(field, [], Show);
        }

        RecordQuery query = Query(spec);
        if (!MemoryPass.IsWanted(field.Input))
        {
            return new ListPage(field, ReadAsync, () => query.CountAsync(cancellationToken));
        }

        List<TableRecord> matches = [];
        await foreach (TableRecord record in query.StreamAsync(cancellationToken).ConfigureAwait(false))
        {
            run.Spend(1);
            matches.Add(record);
        }

        return ListPage.Of(field, MemoryPass.Apply(matches, spec, field.Input), Show);

        async Task<IReadOnlyList<object>> ReadAsync(int limit, long skip)
        {
            IReadOnlyList<TableRecord> records = await query.ToListAsync(limit, skip, cancellationToken)
                .ConfigureAwait(false);
            run.Spend(records.Count);
            return Show(records);
        }
    }

    /// <summary>
    /// Loads a relation for all of its parents in one statement, and gives each one's records by its id.
    /// </summary>
    public async Task<Dictionary<RecordId, RecordNode[]>> JoinAsync(
        IReadOnlyList<TableRecord> parents,
        GraphQLFieldCall field,
        bool single)
    {
        Hash input = field.Input;
        string[]? names = input.Texts("table") ?? input.Texts("model_schema_name") ?? input.Texts("model_name");
        bool areProfiles = field.Name is "profile" or "profiles";
        IReadOnlyList<TableDefinition> tables = (areProfiles, names) switch
        {
            (true, _) => Translator.Profiles(input.Text("profile_type")),
            (_, null) => Translator.Users,
            _ => [.. Translator.Records.Where(table => names.Contains(table.Name))],
        };
        long limit = single ? 1 : input.Value("limit") as long? ?? long.MaxValue;

        // Of several sorted matches platformOS keeps the last, and apps sort by ascending time to get the newest.
        if (limit < 1 || tables.Count == 0 || Translator.Translate(tables, input, reversed: single) is not { } spec)
        {
            return [];
        }

        TableDefinition[] own = [.. parents.Select(parent => parent.Definition).Distinct()];
        var relation = Relation.To(
            spec,
            areProfiles ? Field.Id : QueryTranslator.JoinField(own, input.Text("join_on_property") ?? "user_id"),
            areProfiles ? Field.UserId : QueryTranslator.JoinField(spec.Tables, input.Text("foreign_property") ?? "id"),
            (int)Math.Min(limit, field.Run.Options.MaxCost));

        // A record that lacks the property has no relations, also where no table on this page declares it.
        if (relation.OwnField.BuiltIn is null && own.All(table => table.Find(relation.OwnField.Name) is null))
        {
            return [];
        }

        var store = await database.OpenAsync(field.CancellationToken).ConfigureAwait(false);
        await new RelationLoader(store, database.Tables)
            .LoadAsync(new QuerySpec(own).Include(field.Name, relation), parents, field.CancellationToken)
            .ConfigureAwait(false);

        field.Run.Spend(parents.Sum(parent => (long)parent.GetRelated(field.Name).Count));
        var children = new Siblings(this, [.. parents.SelectMany(parent => parent.GetRelated(field.Name)).Distinct()]);
        return parents.ToDictionary(
            parent => parent.Id,
            parent => parent.GetRelated(field.Name).Select(child => new RecordNode(child, children)).ToArray());
    }

    private IReadOnlyList<object> Show(IReadOnlyList<TableRecord> records)
    {
        var siblings = new Siblings(this, records);
        return [.. records.Select(record => new RecordNode(record, siblings))];
    }
}
