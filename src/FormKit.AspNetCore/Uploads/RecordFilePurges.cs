using FormKit.Jobs;
using FormKit.Records;
using FormKit.Records.Erasing;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Has <see cref="RecordFileCleanup"/> follow every purge of a record that can hold files.</summary>
internal sealed class RecordFilePurges(RecordFileCleanup cleanup, TableCatalog tables) : PurgeObserver
{
    public override ValueTask<RecordListener?> ListenAsync(TableDefinition table, CancellationToken cancellationToken)
    {
        // One job serves the whole commit. It goes with the first record, also when the commit is planned again.
        RecordId? first = null;
        return new(RecordFileCleanup.UploadsOf(table).Any() ? Listen : null);

        void Listen(RecordChange change, ChangeSet followUp)
        {
            if (change.Kind != WriteKind.Purge)
            {
                return;
            }

            RecordFileCleanup.NotePurged(followUp, change.Record);
            if ((first ??= change.Record.Id) == change.Record.Id)
            {
                followUp.Enqueue(new NewJob { Kind = RecordFileCleanup.Kind });
            }
        }
    }

    public override async Task AfterCommitAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (tables.Public.SelectMany(RecordFileCleanup.UploadsOf).Any())
            {
                await cleanup.FinishAsync(cancellationToken);
            }
        }
        catch (Exception)
        {
            // The purge itself is durable, and a host's file store may throw anything. Its job does the rest, and logs.
        }
    }
}
