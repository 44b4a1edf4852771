using System.Globalization;
using System.Text;
using FormKit.Jobs;
using FormKit.Webhooks;

namespace FormKit.AspNetCore.Admin;

internal sealed class DeliveryReply(WebhookDelivery delivery)
{
    public string Id => delivery.Id.ToString(CultureInfo.InvariantCulture);

    public string Endpoint => delivery.Endpoint;

    public string EventId => delivery.EventId;

    public string EventType => delivery.EventType;

    public string? Subject => delivery.Subject;

    public JobState State => delivery.State;

    public int Failures => delivery.Failures;

    public DateTimeOffset CreatedAt => delivery.CreatedAt;

    public DateTimeOffset? NextAttemptAt => delivery.NextAttemptAt;

    public DateTimeOffset? FinishedAt => delivery.FinishedAt;

    public string ContentType => delivery.Payload.ContentType;

    public string Payload => Encoding.UTF8.GetString(delivery.Payload.Body.Span);

    public required IReadOnlyList<JobAttempt> Attempts { get; init; }
}
