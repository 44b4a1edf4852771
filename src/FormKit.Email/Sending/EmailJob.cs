using System.Text.Json;
using System.Text.Json.Serialization;
using FormKit.Email.Templates;
using FormKit.Jobs;
using FormKit.Records;
using Microsoft.Extensions.Options;
using MimeKit;

namespace FormKit.Email.Sending;

/// <summary>Sends one email: a finished message, or a notification whose template is rendered now.</summary>
internal sealed partial class EmailJob(
    TemplateLibrary templates,
    RecordDatabase database,
    IOptions<EmailOptions> options,
    IOptionsMonitor<JobHandlerOptions> handling,
    RecordFiles? files = null) : JobHandler
{
    public static byte[] PayloadOf(EmailMessage message) => Write(new Payload(message, null, null));

    /// <summary>A job that has a site render its template.</summary>
    public static NewJob For(string template, JsonElement scope, string? subject, TimeSpan delay) => new()
    {
        Kind = Flows.EmailTemplateCheck.JobKind,
        Subject = subject ?? Events.JobOrigin.Subject,
        MessageId = Guid.CreateVersion7().ToString(),
        Delay = delay,
        Payload = Write(new Payload(null, template, null, Scope: scope)),
    };

    public override async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken)
    {
        try
        {
            Payload payload = JsonSerializer.Deserialize(job.Payload.Span, PayloadJson.Default.Payload)!;
            EmailMessage message = payload.Message
                ?? await templates.RenderAsync(
                    payload.Template!, payload.Data ?? default, payload.Scope, cancellationToken)
                    .ConfigureAwait(false);
            if (message.IsHeldBack)
            {
                return Noting(
                    JobResult.Success, "Nothing was sent, as the template's enabled or trigger_condition says.");
            }

            IReadOnlyList<Attachment>? uploads = payload.Attachments ?? UploadsOf(payload);
            if (message.Delay > TimeSpan.Zero)
            {
                await QueueAsync(job, new Payload(message, null, null, Attachments: uploads), message.Delay)
                    .ConfigureAwait(false);
                return Noting(JobResult.Success, "Another job sends it after the template's delay.");
            }

            DateTimeOffset date = payload.Date ?? job.CreatedAt;
            using MimeMessage mime = MimeWriter.Write(message, job.MessageId!, date, options.Value);
            var attacher = new UploadAttacher(files, job.Subject, options.Value.MaxAttachmentBytes);
            await attacher.AttachAsync(mime, uploads ?? [], cancellationToken).ConfigureAwait(false);
            if (options.Value.Host is null)
            {
                return Noting(await WriteFileAsync(mime, job, cancellationToken).ConfigureAwait(false), attacher.Note);
            }

            using var sender = new SmtpSender();
            JobResult result = await sender
                .DeliverAsync(mime, RecipientsOf(mime, payload), options.Value, cancellationToken)
                .ConfigureAwait(false);
            if (result.Outcome == JobOutcome.Success && sender.Deferred is [_, ..] deferred)
            {
                TimeSpan wait = handling.Get(job.Kind).Retry.WaitAfter(job.Failures) ?? TimeSpan.Zero;
                await QueueAsync(job, new Payload(message, null, null, deferred, date, uploads), wait)
                    .ConfigureAwait(false);
            }

            return Noting(result, attacher.Note);
        }
        catch (EmailException error)
        {
            return JobResult.GiveUp(error.Message);
        }
    }

    private static byte[] Write(Payload payload) =>
        JsonSerializer.SerializeToUtf8Bytes(payload, PayloadJson.Default.Payload);

    private static JobResult Noting(JobResult result, string? note) =>
        note is null || result.Outcome != JobOutcome.Success
            ? result
            : new JobResult
            {
                Outcome = result.Outcome,
                Response = result.Response,
                Error = $"{result.Error} {note}".TrimStart(),
            };

    private Attachment[]? UploadsOf(Payload payload) =>
        payload is { Template: { } template, Data: { } data } && data.TryGetProperty("uploads", out JsonElement uploads)
            ? [.. uploads.Deserialize(PayloadJson.Default.AttachmentArray)!
                .Where(one => templates.Attaches(template, one.Key))]
            : null;

    // On a staging host the message's only recipient is the one that all mail is redirected to.
    private IEnumerable<MailboxAddress> RecipientsOf(MimeMessage mime, Payload payload) =>
        payload.Recipients is { } waiting && options.Value.RedirectTo is null
            ? mime.GetRecipients(onlyUnique: true).Where(one => waiting.Contains(one.Address))
            : mime.GetRecipients(onlyUnique: true);

    // A job's payload is fixed, so those who still wait get a job of their own. It is committed before this one is
    // reported, and even during a shutdown, since the others would otherwise get the message again.
    private Task<CommitResult> QueueAsync(Job job, Payload rest, TimeSpan wait) => database.CommitAsync(
        new ChangeSet().Enqueue(new NewJob
        {
            Kind = job.Kind,
            Subject = job.Subject,
            MessageId = job.MessageId,
            Delay = wait,
            Payload = Write(rest),
        }),
        CancellationToken.None);

    // Whoever watches the folder sees a whole file or none.
    private async Task<JobResult> WriteFileAsync(MimeMessage mime, Job job, CancellationToken cancellationToken)
    {
        string path = Path.Combine(Directory.CreateDirectory(options.Value.Folder).FullName, $"{job.MessageId}.eml");
        await mime.WriteToAsync($"{path}.tmp", cancellationToken).ConfigureAwait(false);
        File.Move($"{path}.tmp", path, overwrite: true);
        return JobResult.Success;
    }

    // Stored data depends on these names, and on those of EmailMessage. A message that some have had already says who
    // still waits for it, and the date and the uploads that it bore. The scope is a site's own.
    internal sealed record Payload(
        EmailMessage? Message,
        string? Template,
        JsonElement? Data,
        IReadOnlyList<string>? Recipients = null,
        DateTimeOffset? Date = null,
        IReadOnlyList<Attachment>? Attachments = null,
        JsonElement? Scope = null);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, MaxDepth = 300)]
    [JsonSerializable(typeof(Payload))]
    [JsonSerializable(typeof(Attachment[]))]
    internal sealed partial class PayloadJson : JsonSerializerContext;
}
