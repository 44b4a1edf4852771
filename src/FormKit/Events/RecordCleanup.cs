using FormKit.Jobs;
using FormKit.Json;
using FormKit.Records;
using FormKit.Records.Erasing;

namespace FormKit.Events;

/// <summary>Removes the events and payloads about purged records, and a purged user's password and secrets.</summary>
internal sealed class RecordCleanup(
    RecordDatabase database,
    JobQueue queue,
    SubjectEraser subjects,
    StoreWiper? wiper = null) : Cleanup(Notes, Kind, database, queue, wiper)
{
    public const string Kind = "formkit.record-cleanup";

    /// <summary>Keyed by the record's id. Stored data depends on the names in a note.</summary>
    public static readonly TableDefinition Notes = TableDefinition.Reserved("purged_records");

    private readonly RecordDatabase _database = database;

    public static void Note(ChangeSet changes, TableRecord purged) => changes.Put(
        Notes,
        purged.Id.ToString(),
        JsonOutput.ToBytes(writer =>
            new ObjectWriter(writer).Add("table", purged.Table).Add("event", RecordEvents.PurgeIdOf(purged)).End()));

    protected override async Task ClearAsync(IReadOnlyList<TableRecord> batch, CancellationToken cancellationToken)
    {
        HashSet<string?> notices = [.. batch.Select(note => note.Plain("event") as string)];
        await subjects.EraseAsync(
            [.. batch.Select(note => RecordEvents.SubjectPrefix + note.ExternalId)],
            (_, id) => notices.Contains(id),
            cancellationToken).ConfigureAwait(false);
        foreach (TableRecord user in batch.Where(note => note.Plain("table") is TableDefinition.Users))
        {
            await _database.PurgeAsync(PasswordHashes.Table, user.ExternalId!, cancellationToken).ConfigureAwait(false);
            await _database.PurgeAsync(OneTimeSecrets.Table, user.ExternalId!, cancellationToken).ConfigureAwait(false);
        }
    }
}
