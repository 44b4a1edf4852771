namespace FormKit.GraphQL;

/// <summary>The root fields for records, under today's names and the older ones.</summary>
internal sealed class RecordFields(RecordDatabase database, RecordReader reader, RecordWriter writer) : GraphQLExtension
{
    public override string Schema => SchemaFactory.Embedded(GetType(), "common", "records", "models");

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        Hash arguments = field.Input;
        Hash input = arguments.Child("record") ?? arguments.Child("model") ?? arguments.Child("customization") ?? [];
        string? table = TableName(arguments) ?? TableName(input);
        switch (field.Name)
        {
            case "records" or "models":
                return await reader.PageAsync(reader.Translator.Records, field).ConfigureAwait(false);
            case "record_create" or "model_create":
                return reader.Show(
                    await writer.SaveAsync(writer.Table(table), null, input, field).ConfigureAwait(false));
            case "record_update" or "model_update":
                TableRecord current = await writer.GetAsync(Tables(), arguments.Text("id"), cancellationToken)
                    .ConfigureAwait(false);
                return reader.Show(
                    await writer.SaveAsync(current.Definition, current, input, field).ConfigureAwait(false));
            case "record_delete" or "model_delete":
                TableRecord record = await writer.GetAsync(Tables(), arguments.Text("id"), cancellationToken)
                    .ConfigureAwait(false);
                return reader.Show(await writer.DeleteAsync(record, cancellationToken).ConfigureAwait(false));
            case "records_create_rc":
                return await CreateManyAsync([.. arguments.Children("records")], cancellationToken)
                    .ConfigureAwait(false);
            case "records_update_all" or "models_update_all":
                return await writer.UpdateAllAsync(Matches(), input, cancellationToken).ConfigureAwait(false);
            case var _ when table is null && !arguments.Any(one => one.Key != "sync" && one.Value is true):
                throw new ArgumentException("Name the table to delete from, or ask for all tables.");
            default:
                return await writer.UpdateAllAsync(Matches(), new() { ["deleted_at"] = true }, cancellationToken)
                    .ConfigureAwait(false);
        }

        IReadOnlyList<TableDefinition> Tables() => table is null ? reader.Translator.Records : [writer.Table(table)];

        QuerySpec? Matches() => reader.Translator.Translate(Tables(), arguments);
    }

    private static string? TableName(Hash input) => input.Text("table", "model_schema_name", "custom_model_type_name");

    private async Task<object> CreateManyAsync(Hash[] inputs, CancellationToken cancellationToken)
    {
        TableDefinition[] tables = [.. inputs.Select(input => writer.Table(input.Text("table")))];
        List<RecordValues> values =
            await writer.ValuesForManyAsync(tables.Zip(inputs), cancellationToken).ConfigureAwait(false);
        List<TableRecord> created = [];
        BulkResult result = await database.BulkAsync(tables.Distinct(), CreateAsync, cancellationToken)
            .ConfigureAwait(false);
        RecordWriter.Require(result.Problems);
        return created.Select(record => Plain.ToHash(("id", record.Id), ("table", record.Table)));

        async Task CreateAsync(Records.Storage.StoreTransaction transaction, BulkWriter bulk)
        {
            created.Clear();
            foreach ((TableDefinition Table, Hash Input, RecordValues Values)[] chunk
                in tables.Zip(inputs, values).Chunk(BulkWriter.BatchSize))
            {
                ChangeSet batch = chunk.Aggregate(new ChangeSet(), (changes, one) =>
                    changes.Add(RecordWrite.Create(one.Table.Name, one.Values)));
                if (!await bulk.WriteAsync(batch, [], cancellationToken).ConfigureAwait(false))
                {
                    return;
                }

                created.AddRange(bulk.Latest!.Records);
                ChangeSet deletions =
                    bulk.Latest.Records.Where((_, i) => chunk[i].Input.Value("deleted_at") is not null)
                    .Aggregate(new ChangeSet(), (changes, one) => changes.Add(RecordWrite.Delete(one.Table, one.Id)));
                if (deletions.Changes.Count > 0
                    && !await bulk.WriteAsync(deletions, [], cancellationToken).ConfigureAwait(false))
                {
                    return;
                }
            }
        }
    }
}
