using FormKit.Events;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Sites;

/// <summary>
/// The events that an app stores. Each is also a FormKit event, for the host's consumers and webhooks.
/// </summary>
internal sealed class Activities(RecordDatabase database, EventPublisher events)
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("activities");

    /// <summary>
    /// Consumers get only the payload, so it has the activity's id too, unless it has one of its own.
    /// </summary>
    public static Hash Describe(StoredRecord stored)
    {
        var payload = (Hash)Plain.Parse(System.Text.Encoding.UTF8.GetString(stored.Json.Span))!;
        payload["id"] = payload.Value("id") ?? $"{stored.Id}";
        return Plain.ToHash(("id", $"{stored.Id}"), ("uuid", stored.Key), ("payload", payload));
    }

    public async Task<Hash> CreateAsync(Hash? payload, CancellationToken cancellationToken)
    {
        string uuid = Guid.NewGuid().ToString();
        payload =
            new(payload ?? throw new ArgumentException("An activity's payload is a JSON object.")) { ["uuid"] = uuid };
        ChangeSet changes = new ChangeSet().Insert(Table, uuid, Plain.ToUtf8(payload));
        if (payload.Text("type") is { } type && EventTypes.RefuseForHost(type) is null)
        {
            await events.StageAsync(
                changes, new NewEvent { Type = type, Data = Plain.ToElement(payload) }, cancellationToken)
                .ConfigureAwait(false);
        }

        CommitResult result = await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
        RecordWriter.Require(result.Problems);
        return Describe(result.Stored[0]!);
    }

    public ListPage Page(GraphQLFieldCall field)
    {
        CancellationToken cancellationToken = field.CancellationToken;
        RecordQuery query = database.From(Table);
        query = field.Input.Texts("ids") is { } ids ? query.Where(Field.Id.IsIn(ids)) : query;
        query = field.Input.Texts("uuids") is { } uuids ? query.Where(Field.ExternalId.IsIn(uuids)) : query;

        // Activities never change, so every sort key gives the order of their ids.
        bool newestFirst = field.Input.Children("sort").SelectMany(sort => sort.Values).OfType<Hash>().FirstOrDefault()
            .Text("order") == "DESC";
        query = newestFirst ? query.OrderByDescending(Field.Id) : query;
        return new ListPage(field, ReadAsync, () => query.CountAsync(cancellationToken));

        async Task<IReadOnlyList<object>> ReadAsync(int limit, long skip)
        {
            IReadOnlyList<TableRecord> found =
                await query.ToListAsync(limit, skip, cancellationToken).ConfigureAwait(false);
            return [.. found.Select(one => Describe(one.Stored))];
        }
    }
}
