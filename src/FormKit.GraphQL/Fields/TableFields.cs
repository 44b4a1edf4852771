namespace FormKit.GraphQL;

/// <summary><c>admin_tables</c>.</summary>
internal sealed class TableFields(RecordRepository records) : GraphQLExtension
{
    public override string Schema => SchemaFactory.Embedded(GetType(), "tables");

    public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken) =>
        new(MemoryFilter.Page(
            field,
            records.Tables.Where(table => table.Name != TableDefinition.Users).Select(Describe),
            table => new TableNode(table, records)));

    private static Hash Describe(TableDefinition table) => Plain.ToHash(
        ("id", QueryTranslator.IdOf(table.Name)),
        ("name", table.Name),
        ("parameterized_name", table.Name.ToLowerInvariant().Replace(' ', '_')),
        ("properties", table.Properties.Select(property => Plain.ToHash(
            ("id", QueryTranslator.IdOf($"{table.Name}\n{property.Name}")),
            ("name", property.Name),
            ("attribute_type", property.TypeName),
            ("belongs_to", property.BelongsTo)))));

    private sealed class TableNode(Hash table, RecordRepository records) : GraphNode
    {
        public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => field.Name switch
        {
            "records_count_rc" =>
                await records.From(table.Text("name")!).CountAsync(field.CancellationToken).ConfigureAwait(false),
            "fields" => table["properties"],
            var name => table[name],
        };
    }
}
