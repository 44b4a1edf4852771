using FormKit.ImportExport;

namespace FormKit.GraphQL;

/// <summary><c>import_users</c>, <c>import_records</c> and <c>import_models</c>, as imports of JSON.</summary>
internal sealed class ImportFields(Importer importer, RecordWriter writer) : GraphQLExtension
{
    private const int MostProblemsShown = 10;

    public override string Schema => SchemaFactory.Embedded(GetType(), "import");

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        string list = field.Name["import_".Length..];
        List<object?> items = [.. field.Input.Children(list).Select(item => Read(item, field))];
        SortedDictionary<long, (long Id, string? ExternalId)> written = [];
        var options = new ImportOptions
        {
            KeepIds = field.Input.Value("_id_remap") is false,
            Notify = true,
            KeepsFileAddresses = true,
            Written = (number, stored) => written[number] = (stored.Id, stored.Key),
        };
        if (items.Count > 0)
        {
            using var json = new MemoryStream(Plain.ToUtf8(Plain.ToHash((list == "users" ? list : "records", items))));
            ImportResult result = await importer.ImportAsync(json, options, cancellationToken).ConfigureAwait(false);
            if (result.Status != ImportStatus.Imported)
            {
                throw new ArgumentException(string.Join(' ', result.Problems.Take(MostProblemsShown)));
            }
        }

        return Plain.ToHash(
            ("ids", written.Values.Select(record => $"{record.Id}")),
            ("external_ids", written.Values.Select(record => record.ExternalId).OfType<string>()));
    }

    private Hash Read(Hash item, GraphQLFieldCall field)
    {
        field.Run.Spend(item.Value("password") is null ? 0 : Passwords.Cost);
        if (item.Text("type_name") is { } table)
        {
            _ = writer.Table(table);
        }

        return new(item.Where(member => member.Value is not null));
    }
}
