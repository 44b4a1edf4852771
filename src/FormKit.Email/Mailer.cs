using System.Text.Json;
using FormKit.Email.Sending;
using FormKit.Email.Templates;
using FormKit.Events;
using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Records;

namespace FormKit.Email;

/// <summary>Makes emails from templates, and queues them as jobs. Thread-safe.</summary>
public sealed class Mailer
{
    private readonly TemplateLibrary _templates;
    private readonly RecordDatabase _database;
    private readonly EmailOptions _options;

    internal Mailer(TemplateLibrary templates, RecordDatabase database, EmailOptions options)
    {
        (_templates, _database, _options) = (templates, database, options);
    }

    /// <summary>Renders a template. Values are escaped in the body, and cannot add a header or a recipient.</summary>
    /// <param name="template">The template's name.</param>
    /// <param name="data">What the template reads as <c>data</c>.</param>
    /// <param name="cancellationToken">Stops the rendering.</param>
    /// <exception cref="EmailException">
    /// The template is missing or broken, or a value is no address where one is needed.
    /// </exception>
    public Task<EmailMessage> RenderAsync(
        string template,
        JsonElement data = default,
        CancellationToken cancellationToken = default) =>
            _templates.RenderAsync(template, data, null, cancellationToken);

    /// <summary>Queues a message. When the task completes, it is durable.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="EmailException">It has no sender or recipient, or an address is not one mailbox.</exception>
    public Task SendAsync(EmailMessage message, CancellationToken cancellationToken = default)
    {
        var changes = new ChangeSet();
        Stage(changes, message);
        return message.IsHeldBack ? Task.CompletedTask : _database.CommitAsync(changes, cancellationToken);
    }

    /// <summary>Adds a message to a change set, so that it is sent if, and only if, that is committed.</summary>
    /// <param name="changes">The change set.</param>
    /// <param name="message">The message.</param>
    /// <param name="delay">How long to wait before sending it, beyond its template's own <c>delay</c>.</param>
    /// <exception cref="EmailException">It has no sender or recipient, or an address is not one mailbox.</exception>
    public void Stage(ChangeSet changes, EmailMessage message, TimeSpan delay = default)
    {
        ArgumentNullException.ThrowIfNull(changes);
        ArgumentNullException.ThrowIfNull(message);
        if (message.IsHeldBack)
        {
            return;
        }

        MimeWriter.Address(message, _options).Dispose();
        changes.Enqueue(new NewJob
        {
            Kind = EmailTemplateCheck.JobKind,
            Subject = JobOrigin.Subject,
            MessageId = Guid.CreateVersion7().ToString(),
            Delay = delay + message.Delay,
            Payload = EmailJob.PayloadOf(message),
        });
    }
}
