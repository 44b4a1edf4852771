using FormKit.Records;
using Microsoft.Extensions.Options;

namespace FormKit.Events;

/// <summary>
/// Adds an event's row in the log, and a job for each of its consumers, to the commit that causes it.
/// </summary>
internal sealed class EventRecorder(IEnumerable<ConsumerBinding> consumers, IOptions<EventOptions> options) : EventSink
{
    public static readonly TableDefinition Table =
        TableDefinition.Reserved("events", new("type") { Index = true }, new("subject") { Index = true });

    private readonly ConsumerBinding[] _consumers = [.. consumers];
    private readonly string[] _alsoKept = [.. options.Value.AlsoKeep];

    public ConsumerBinding[] ConsumersOf(string type) =>
        _consumers.Length == 0 ? [] : Array.FindAll(_consumers, consumer => EventTypes.Matches(consumer.Pattern, type));

    public override ValueTask<EventListener?> ListenAsync(string type, CancellationToken cancellationToken)
    {
        bool frequent =
            type.StartsWith("submission.", StringComparison.Ordinal)
            || type.StartsWith("record.", StringComparison.Ordinal);
        return new(frequent && _consumers.Length + _alsoKept.Length == 0 ? null : Listen(type, frequent));
    }

    private EventListener? Listen(string type, bool frequent)
    {
        ConsumerBinding[] wanting = ConsumersOf(type);
        if (frequent && wanting.Length == 0 && !Array.Exists(_alsoKept, pattern => EventTypes.Matches(pattern, type)))
        {
            return null;
        }

        return (message, changes) =>
        {
            byte[] stored = PublishedEvent.Write(message);
            changes.Insert(Table, message.Id, stored);
            Array.ForEach(wanting, consumer =>
                changes.Enqueue(consumer.JobFor(message.Id, type, message.Subject, stored)));
        };
    }
}
