using FormKit.Jobs;

namespace FormKit.Webhooks;

/// <summary>One event on its way to one endpoint, as it stood when it was read.</summary>
public sealed class WebhookDelivery
{
    private readonly Job _job;

    internal WebhookDelivery(Job job)
    {
        _job = job;
    }

    /// <summary>Identifies it in the log. It is also its job's id.</summary>
    public long Id => _job.Id;

    /// <summary>The endpoint's name.</summary>
    public string Endpoint => _job.Lane;

    /// <summary>The <c>webhook-id</c> of every attempt and replay. The deliveries of one event share it.</summary>
    public string EventId => _job.MessageId!;

    /// <summary>What it tells of, such as <c>submission.finalized</c>.</summary>
    public string EventType => _job.Type!;

    /// <summary>The submission's id, or the event's subject.</summary>
    public string? Subject => _job.Subject;

    /// <summary>Where it stands.</summary>
    public JobState State => _job.State;

    /// <summary>How many attempts have failed since it was committed or last replayed.</summary>
    public int Failures => _job.Failures;

    /// <summary>When it was committed.</summary>
    public DateTimeOffset CreatedAt => _job.CreatedAt;

    /// <summary>The earliest time of its next attempt, if it is pending.</summary>
    public DateTimeOffset? NextAttemptAt => State == JobState.Pending ? _job.DueAt : null;

    /// <summary>When it succeeded or was given up on.</summary>
    public DateTimeOffset? FinishedAt => _job.FinishedAt;

    /// <summary>The body that every attempt sends.</summary>
    public WebhookPayload Payload => WebhookPayload.Of(_job);
}
