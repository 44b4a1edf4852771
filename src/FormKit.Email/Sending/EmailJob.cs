using System.Text.Json;
using System.Text.Json.Serialization;
using FormKit.Email.Templates;
using FormKit.Jobs;
using Microsoft.Extensions.Options;
using MimeKit;

namespace FormKit.Email.Sending;

/// <summary>Sends one email: a finished message, or a notification whose template is rendered now.</summary>
internal sealed partial class EmailJob(TemplateLibrary templates, IOptions<EmailOptions> options) : JobHandler
{
    public static byte[] PayloadOf(EmailMessage message) =>
        JsonSerializer.SerializeToUtf8Bytes(new Payload(message, null, null), PayloadJson.Default.Payload);

    public override async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken)
    {
        try
        {
            Payload payload = JsonSerializer.Deserialize(job.Payload.Span, PayloadJson.Default.Payload)!;
            EmailMessage message = payload.Message
                ?? await templates.RenderAsync(payload.Template!, payload.Data ?? default, cancellationToken)
                    .ConfigureAwait(false);
            using MimeMessage mime = MimeWriter.Write(message, job.MessageId!, job.CreatedAt, options.Value);
            return await (options.Value.Host is null
                ? WriteFileAsync(mime, job, cancellationToken)
                : SmtpSender.SendAsync(mime, options.Value, cancellationToken)).ConfigureAwait(false);
        }
        catch (EmailException error)
        {
            return JobResult.GiveUp(error.Message);
        }
    }

    // Whoever watches the folder sees a whole file or none.
    private async Task<JobResult> WriteFileAsync(MimeMessage mime, Job job, CancellationToken cancellationToken)
    {
        string path = Path.Combine(Directory.CreateDirectory(options.Value.Folder).FullName, $"{job.MessageId}.eml");
        await mime.WriteToAsync($"{path}.tmp", cancellationToken).ConfigureAwait(false);
        File.Move($"{path}.tmp", path, overwrite: true);
        return JobResult.Success;
    }

    // Stored data depends on these names, and on those of EmailMessage.
    internal sealed record Payload(EmailMessage? Message, string? Template, JsonElement? Data);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, MaxDepth = 300)]
    [JsonSerializable(typeof(Payload))]
    internal sealed partial class PayloadJson : JsonSerializerContext;
}
