using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FormKit.ImportExport;

/// <summary>One export of tables.</summary>
internal sealed class RecordExport(
    RecordDatabase database,
    IReadOnlyList<TableDefinition> tables,
    RecordFiles? files,
    CancellationToken cancellationToken)
{
    private static readonly string[] UserFields = ["email", "first_name", "last_name", "slug"];

    private readonly HashSet<long> _owners = [];
    private readonly bool _hasAllUsers = tables.Any(table => table.Name == TableDefinition.Users);

    public OutgoingSheet SheetOf(TableDefinition table, TimeZoneInfo? zone) =>
        new(
            [
                .. BuiltIns.OfRecords,
                .. table.Properties.Select(one =>
                    BuiltIns.OfRecords.Contains(one.Name) ? BuiltIns.PropertyPrefix + one.Name : one.Name),
            ],
            Stream(table)
                .Select(record =>
                    (object?[])[.. BuiltInsOf(record, zone),
                        .. table.Properties.Select(one => Cell(record, one, zone))]));

    // The users come last, since the records show which are wanted.
    public Task<long> WriteJsonAsync(Stream output) =>
        JsonExport.WriteAsync(output, [("records", Records()), ("users", Users())], WriteItem, cancellationToken);

    public Task<long> WriteZipAsync(Stream output) => ZipOutput.WriteAsync(
        output,
        async zip =>
        {
            var uploads = new ArchivedFiles(files, cancellationToken);
            long count = await AddAsync(zip, "records.csv", ["model_schema"], Records(), uploads).ConfigureAwait(false)
                + await AddAsync(zip, "users.csv", UserFields, Users(), uploads).ConfigureAwait(false);
            await uploads.WriteAsync(zip).ConfigureAwait(false);
            return count;
        },
        cancellationToken);

    private static object?[] BuiltInsOf(TableRecord record, TimeZoneInfo? zone = null) =>
    [
        record.Id.ToString(), record.ExternalId, record.UserId?.ToString(),
        TimeCell.Of(record.CreatedAt, zone), TimeCell.Of(record.UpdatedAt, zone),
    ];

    private static object? Cell(TableRecord record, PropertyDefinition property, TimeZoneInfo? zone) =>
        RecordView.Show(property, record.Plain(property.Name)) switch
        {
            string day when property.Type == PropertyType.Date => DateOnly.Parse(day, CultureInfo.InvariantCulture),
            DateTimeOffset time => TimeCell.Of(time, zone),
            string time when property.Type == PropertyType.DateTime =>
                TimeCell.Of(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture), zone),
            var value => value,
        };

    private static bool IsUser(TableRecord record) => record.Table == TableDefinition.Users;

    private static void WriteItem(Utf8JsonWriter json, TableRecord record)
    {
        JsonExport.WriteMembers(json, BuiltIns.OfRecords, BuiltInsOf(record));
        JsonExport.WriteMembers(json, IsUser(record) ? UserFields : ["type_name"], OwnFields(record));
        json.WriteStartObject("properties");
        foreach (JsonProperty property in Properties(record))
        {
            property.WriteTo(json);
        }

        json.WriteEndObject();
    }

    private static IEnumerable<object?> OwnFields(TableRecord record) =>
        IsUser(record) ? UserFields.Select(record.Plain) : [record.Table];

    private static IEnumerable<JsonProperty> Properties(TableRecord record) =>
        record.Properties.EnumerateObject().Where(property => !IsUser(record) || !UserFields.Contains(property.Name));

    private static async ValueTask<object?[]> ArchiveRowAsync(TableRecord record, ArchivedFiles uploads)
    {
        JsonArray attachments = [];
        foreach (JsonProperty property in Properties(record)
                .Where(one => record.Definition.Find(one.Name)!.Type == PropertyType.Upload))
        {
            if (await uploads.AddAsync(property.Value, null).ConfigureAwait(false) is { } path)
            {
                attachments.Add(new JsonObject { ["name"] = property.Name, ["url"] = path });
            }
        }

        string properties = Json.JsonOutput.ToText(json =>
        {
            json.WriteStartObject();
            Properties(record).ToList().ForEach(property => property.WriteTo(json));
            json.WriteEndObject();
        });
        return
        [
            .. BuiltInsOf(record),
            .. OwnFields(record),
            properties,
            attachments.Count == 0 ? null : attachments.ToJsonString(),
        ];
    }

    private Task<long> AddAsync(
        ZipOutput zip,
        string name,
        string[] ownFields,
        IAsyncEnumerable<TableRecord> records,
        ArchivedFiles uploads)
    {
        var sheet = new OutgoingSheet(
            [.. BuiltIns.OfRecords, .. ownFields, "properties", "attachments"],
            records.Select((TableRecord record, CancellationToken _) => ArchiveRowAsync(record, uploads)));
        return zip.AddAsync(name, entry => CsvSheetWriter.WriteAsync(entry, sheet, withMark: false, cancellationToken));
    }

    private IAsyncEnumerable<TableRecord> Stream(TableDefinition table) =>
        database.From(table).StreamAsync(cancellationToken);

    private async IAsyncEnumerable<TableRecord> Records()
    {
        foreach (TableDefinition table in tables.Where(table => table.Name != TableDefinition.Users))
        {
            await foreach (TableRecord record in Stream(table).ConfigureAwait(false))
            {
                if (!_hasAllUsers && record.UserId is { } owner)
                {
                    _owners.Add(owner.Value);
                }

                yield return record;
            }
        }
    }

    private async IAsyncEnumerable<TableRecord> Users()
    {
        RecordQuery users = database.From(database.Tables.Get(TableDefinition.Users));
        IEnumerable<RecordQuery> queries = _hasAllUsers
            ? [users]
            : _owners.Order().Chunk(BulkWriter.BatchSize).Select(ids => users.Where(Field.Id.IsIn(ids)));
        foreach (RecordQuery query in queries)
        {
            await foreach (TableRecord user in query.StreamAsync(cancellationToken).ConfigureAwait(false))
            {
                yield return user;
            }
        }
    }
}
