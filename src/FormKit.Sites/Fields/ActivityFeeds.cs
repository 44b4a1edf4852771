using System.Security.Cryptography;
using System.Text;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Sites;

/// <summary>
/// Lists of activities, each named by a type and an id. Stored data depends on the names in its documents.
/// </summary>
internal sealed class ActivityFeeds(RecordDatabase database, TimeProvider time)
{
    /// <summary>One for each activity in each feed.</summary>
    public static readonly TableDefinition Entries =
        TableDefinition.Reserved("activity_entries", new("feed"), new("activity") { Index = true }, new("at")) with
        {
            Indexes = [["feed", "at"]],
        };

    public static readonly TableDefinition Names = TableDefinition.Reserved("activity_feeds");

    /// <summary>For each feed, the id of the latest entry when it was last read.</summary>
    public static readonly TableDefinition Marks = TableDefinition.Reserved("activity_marks");

    // An activity that was erased with a person leaves its entries, which hold nothing of it.
    private static readonly RecordFilter HasActivity =
        RecordFilter.Has(Relation.To(new QuerySpec([Activities.Table]), "activity", Field.ExternalId));

    public async Task<string?> PublishAsync(GraphQLFieldCall field)
    {
        (string uuid, string type) = (field.Text("uuid")!, field.Text("feed_type")!);
        _ = await FindAsync(uuid, field.CancellationToken).ConfigureAwait(false);
        DateTimeOffset at = RecordInput.Instant(field.Input, "at") ?? time.GetUtcNow();
        var changes = new ChangeSet();
        foreach (string id in field.Input.Texts("ids")!.Distinct())
        {
            field.Run.Spend(1);
            string feed = KeyOf(type, id);
            Hash entry = Plain.ToHash(("feed", feed), ("activity", uuid), ("at", TimeText.StoreInstant(at)));
            changes.Put(Entries, $"{feed} {uuid}", Plain.ToUtf8(entry));
            changes.Put(Names, feed, Plain.ToUtf8(Plain.ToHash(("type", type), ("id", id))));
        }

        RecordWriter.Require(
            (await database.CommitAsync(changes, field.CancellationToken).ConfigureAwait(false)).Problems);
        return Plain.Instant(at);
    }

    public async Task<string[]> UnpublishAsync(string uuid, CancellationToken cancellationToken)
    {
        StoredRecord activity = await FindAsync(uuid, cancellationToken).ConfigureAwait(false);
        var changes = new ChangeSet();
        await foreach (TableRecord entry in database.From(Entries).Where(Field.Of("activity").Is(uuid))
            .StreamAsync(cancellationToken).ConfigureAwait(false))
        {
            changes.Purge(Entries, entry.ExternalId!);
        }

        await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
        return [$"{activity.Id}"];
    }

    public async Task<IEnumerable<Hash>> ListAsync(GraphQLFieldCall field)
    {
        List<(object? Type, object? Id)> feeds = [];
        await foreach (TableRecord feed in database.From(Names).StreamAsync(field.CancellationToken)
            .ConfigureAwait(false))
        {
            field.Run.Spend(1);
            feeds.Add((feed.Plain("type"), feed.Plain("id")));
        }

        return feeds.GroupBy(
            feed => feed.Type, feed => feed.Id, (type, ids) => Plain.ToHash(("name", type), ("ids", ids)));
    }

    public async Task<GraphNode> ReadAsync(GraphQLFieldCall field)
    {
        CancellationToken cancellationToken = field.CancellationToken;
        string feed = KeyOf(
            field.Text("feed_type")!,
            field.Input.Text("feed_id", "feed_name") ?? throw new ArgumentException("Name the feed with feed_id."));
        RecordQuery entries = database.From(Entries).Where(Field.Of("feed").Is(feed)).Where(HasActivity);
        StoredRecord? mark = await database.FindAsync(Marks, feed, cancellationToken).ConfigureAwait(false);
        RecordQuery unread =
            entries.Where(Field.Id.GreaterThan(mark is null ? 0 : (long)new TableRecord(Marks, mark).Plain("entry")!));
        if (field.Input.IsTrue("reset_last_read")
            && await unread.OrderByDescending(Field.Id).FirstOrDefaultAsync(cancellationToken).ConfigureAwait(false)
                is { } last)
        {
            byte[] json = Plain.ToUtf8(Plain.ToHash(("entry", last.Id.Value)));
            await database.CommitAsync(new ChangeSet().Put(Marks, feed, json), cancellationToken).ConfigureAwait(false);
        }

        return new FeedNode(new ListPage(field, PageAsync, () => entries.CountAsync(cancellationToken)), unread);

        async Task<IReadOnlyList<object>> PageAsync(int limit, long skip)
        {
            IReadOnlyList<TableRecord> page = await entries.OrderByDescending("at").OrderByDescending(Field.Id)
                .Include("activity", Relation.To(new QuerySpec([Activities.Table]), "activity", Field.ExternalId))
                .ToListAsync(limit, skip, cancellationToken).ConfigureAwait(false);
            return [.. page.SelectMany(entry => entry.GetRelated("activity"))
                .Select(one => Activities.Describe(one.Stored))];
        }
    }

    private static string KeyOf(string type, string id) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{type.Length} {type}{id}")));

    private async Task<StoredRecord> FindAsync(string uuid, CancellationToken cancellationToken) =>
        await database.FindAsync(Activities.Table, uuid, cancellationToken).ConfigureAwait(false)
            ?? throw new ArgumentException($"There is no activity with the uuid '{uuid}'.");

    private sealed class FeedNode(ListPage page, RecordQuery unread) : GraphNode
    {
        public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => field.Name == "unread_count"
            ? await unread.CountAsync(field.CancellationToken).ConfigureAwait(false)
            : await page.ResolveAsync(field).ConfigureAwait(false);
    }
}
