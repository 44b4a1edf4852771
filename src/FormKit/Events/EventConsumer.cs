namespace FormKit.Events;

/// <summary>Acts on events, in a job and a service scope of its own.</summary>
public abstract class EventConsumer
{
    /// <summary>
    /// Handles one event. A throw is logged and retried, and does not run the event's other consumers again.
    /// </summary>
    /// <remarks>
    /// It runs at least once: after a crash, one that had done its work may run again with the same event.
    /// </remarks>
    /// <param name="published">The event.</param>
    /// <param name="cancellationToken">Cancelled at the time limit, or when the host stops.</param>
    public abstract Task ConsumeAsync(PublishedEvent published, CancellationToken cancellationToken);
}
