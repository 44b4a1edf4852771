using System.Text.Json;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Receiving.Storing;

/// <summary>
/// Queues each message once. A mark in the same commit as its job is what refuses a repeat, on any host. Marks hold
/// digests only, so they can outlive an erased payload.
/// </summary>
internal sealed class InboxLedger(RecordDatabase database)
{
    private static readonly byte[] Blank = [.. "{}"u8];

    public static TableDefinition Table { get; } =
        TableDefinition.Reserved("received") with { Indexes = [["#updated_at"]] };

    /// <summary>Stores a message and its job, or gives false if it is a repeat.</summary>
    /// <param name="arrival">The message.</param>
    /// <param name="onlyIfMissed">
    /// Whether an unedited submission that was received in any form counts as a repeat.
    /// </param>
    /// <param name="cancellationToken">Cancels the call.</param>
    public async Task<bool> AdmitAsync(Arrival arrival, bool onlyIfMissed, CancellationToken cancellationToken)
    {
        string receiver = arrival.Submission.Receiver;
        string key = Arrival.KeyOf(receiver, "message", arrival.Identity);
        while (true)
        {
            ChangeSet changes = new ChangeSet().Insert(Table, key, Blank).Enqueue(arrival.ToJob(key));

            // Jotform's submissions come by post and by API, so the latest content of each is also compared.
            if (arrival is { Content: { } content, IsUnconfirmed: false })
            {
                string latestKey = Arrival.KeyOf(receiver, "latest", arrival.Submission.Id);
                StoredRecord? latest =
                    await database.FindAsync(Table, latestKey, cancellationToken).ConfigureAwait(false);
                string? updatedAt = latest is null ? null : Read(latest, "updatedAt");
                bool isOlder = arrival.UpdatedAt is not null && string.CompareOrdinal(arrival.UpdatedAt, updatedAt) < 0;
                if (latest is not null
                    && (isOlder || (onlyIfMissed && arrival.IsUnedited) || Read(latest, "content") == content))
                {
                    return false;
                }

                _ = latest is null
                    ? changes.Insert(Table, latestKey, Mark(content, arrival.UpdatedAt))
                    : changes.Replace(Table, latestKey, Mark(content, arrival.UpdatedAt ?? updatedAt), latest.Version);
            }

            // A problem with the second write is a race with another version of the submission, so look again.
            CommitResult result = await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
            if (result.Succeeded || result.Problems[0].Position == 0)
            {
                return result.Succeeded;
            }
        }
    }

    private static string? Read(StoredRecord mark, string name) =>
        JsonElement.Parse(mark.Json.Span).TryGetProperty(name, out JsonElement value) ? value.GetString() : null;

    private static byte[] Mark(string content, string? updatedAt) => BodyWriter.Write(writer =>
    {
        writer.WriteStartObject();
        writer.WriteString("content"u8, content);
        writer.WriteString("updatedAt"u8, updatedAt);
        writer.WriteEndObject();
    });
}
