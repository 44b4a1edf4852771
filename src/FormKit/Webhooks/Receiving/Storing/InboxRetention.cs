using FormKit.Jobs.Running;
using FormKit.Records;
using Microsoft.Extensions.Options;

namespace FormKit.Webhooks.Receiving.Storing;

/// <summary>Forgets old messages, in batches small enough for other writes to pass between.</summary>
internal sealed class InboxRetention(RecordDatabase database, IOptions<InboxOptions> options, TimeProvider time) : Chore
{
    private const int BatchSize = 500;

    public override TimeSpan Interval => TimeSpan.FromHours(1);

    public override async Task RunAsync(CancellationToken cancellationToken)
    {
        RecordQuery expired = database.From(InboxLedger.Table)
            .Where(Field.UpdatedAt.LessThan(time.GetUtcNow() - options.Value.RememberFor))
            .OrderBy(Field.UpdatedAt);
        while (await expired.ToListAsync(BatchSize, cancellationToken: cancellationToken)
            .ConfigureAwait(false) is [_, ..] marks)
        {
            var changes = new ChangeSet();
            foreach (TableRecord mark in marks)
            {
                changes.Purge(InboxLedger.Table, mark.ExternalId!, mark.Version);
            }

            await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
        }
    }
}
