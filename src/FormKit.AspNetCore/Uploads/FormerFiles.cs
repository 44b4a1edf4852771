using FormKit.Records;

namespace FormKit.AspNetCore.Uploads;

/// <summary>
/// Notes each file that a change takes out of a record, so that purging the record removes that one too.
/// </summary>
internal sealed class FormerFiles : RecordObserver
{
    public override ValueTask<RecordListener?> ListenAsync(TableDefinition table, CancellationToken cancellationToken) =>
        new(RecordFileCleanup.UploadsOf(table).Any() ? Listen : null);

    private static void Listen(RecordChange change, ChangeSet followUp)
    {
        if (change.Before is not { } before)
        {
            return;
        }

        foreach (string file in RecordFileCleanup.FilesIn(before).Except(RecordFileCleanup.FilesIn(change.Record)))
        {
            RecordFileCleanup.NoteFormer(followUp, before.Id, file);
        }
    }
}
