using System.Text;
using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Tenants;

namespace FormKit.Sites;

/// <summary><c>admin_sent_notifications</c>: the latest emails that the queue still has, sent or waiting.</summary>
internal sealed class SentMailFields(JobQueue queue, TenantContext tenants) : GraphQLExtension
{
    private const int MostListed = 200;

    private static readonly string[] Options = ["from", "to", "cc", "bcc", "subject"];

    public override string Schema => SchemaFactory.Embedded(GetType(), "sent");

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        SiteFields.RequireHost(tenants, field);
        var latest = new JobQuery { Filter = new() { Kind = EmailTemplateCheck.JobKind }, PerPage = MostListed };
        ResultPage<Job> jobs = await queue.ListAsync(latest, cancellationToken).ConfigureAwait(false);
        return MemoryFilter.Page(field, jobs.Items.Select(Describe).OfType<Hash>());
    }

    // A flow's notification is rendered only as it is sent, so its job holds no message.
    private static Hash? Describe(Job job) =>
        (Plain.ParseIfJson(Encoding.UTF8.GetString(job.Payload.Span)) as Hash).Child("message") is { } message
            ? Plain.ToHash(
                ("id", job.Id),
                ("notification_type", "EMAIL"),
                ("content", message.Text("html", "text")),
                ("options", Plain.ToHash(Options.Select(name => (name, message.Value(name))))),
                ("created_at", job.CreatedAt),
                ("updated_at", job.FinishedAt ?? job.CreatedAt))
            : null;
}
