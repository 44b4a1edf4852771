using FormKit.Commands;
using FormKit.Email;
using FormKit.Events;
using FormKit.Records;

namespace ContactRequest;

/// <summary>
/// Queues the confirmation. The status takes the event's id, so a repeat of this job commits nothing.
/// </summary>
internal sealed class SendConfirmation(Mailer mailer, StatusHistory statuses, RecordRepository records) : EventConsumer
{
    public override async Task ConsumeAsync(PublishedEvent published, CancellationToken cancellationToken)
    {
        var changes = new ChangeSet();
        mailer.Stage(changes, await mailer.RenderAsync("confirmation", published.Data, cancellationToken));
        var status = new RecordStatus
        {
            Id = published.Id,
            Name = "confirmed",
            Table = "contact",
            ReferenceId = published.Subject!,
        };
        await statuses.StageAsync(changes, status, cancellationToken);
        await records.CommitAsync(changes, cancellationToken);
    }
}
