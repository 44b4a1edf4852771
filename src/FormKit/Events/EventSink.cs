using FormKit.Records;

namespace FormKit.Events;

/// <summary>
/// Adds the jobs that an event causes to its change set. It must be quick, and not wait on the store.
/// </summary>
internal delegate void EventListener(EventMessage message, ChangeSet changes);

/// <summary>A feature that acts on events, as webhooks do. Instances are thread-safe singletons.</summary>
internal abstract class EventSink
{
    /// <summary>Asked before each event. Null means no interest, and spares the cost of writing the event.</summary>
    public abstract ValueTask<EventListener?> ListenAsync(string type, CancellationToken cancellationToken);
}
