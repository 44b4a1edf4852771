namespace FormKit.GraphQL;

/// <summary><c>import_users</c>, <c>import_records</c> and <c>import_models</c>.</summary>
internal sealed class ImportFields(RecordDatabase database, RecordWriter writer, Passwords passwords) : GraphQLExtension
{
    public override string Schema => SchemaFactory.Embedded(GetType(), "import");

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        if (field.Input.Value("_id_remap") is false)
        {
            throw new ArgumentException(
                "FormKit always gives out new ids and keeps the old as external_id. Remove _id_remap.");
        }

        List<ImportItem> items =
        [
            .. field.Input.Children("records").Concat(field.Input.Children("models"))
                .Select(record => new ImportItem(writer.Table(record.Text("type_name")), record)),
        ];
        foreach (Hash user in field.Input.Children("users"))
        {
            int position = items.Count;
            field.Run.Spend(user.Value("password") is null ? 0 : Passwords.Cost);
            items.Add(new ImportItem(database.Tables.Get(TableDefinition.Users), user)
            {
                PasswordHash = user.Text("password") is { } password
                    ? passwords.Hash(password)
                    : user.Text("encrypted_password"),
            });
            items.AddRange(user.Children("profiles")
                .Select(
                    profile => new ImportItem(writer.Table(profile.Text("type_name")), profile) { Owner = position }));
        }

        List<TableRecord>? records = null;
        BulkResult result = await database.BulkAsync(
            items.Select(item => item.Table).Distinct(),
            async (transaction, bulk) => records =
                await new Import(database.Tables, transaction, bulk, cancellationToken).RunAsync(items)
                    .ConfigureAwait(false),
            cancellationToken).ConfigureAwait(false);
        RecordWriter.Require(result.Problems);

        TableRecord[] asked = [.. records!.Where((_, position) => items[position].Owner is null)];
        return Plain.ToHash(
            ("ids", asked.Select(record => record.Id)),
            ("external_ids", asked.Select(record => record.ExternalId).OfType<string>()));
    }
}
