using System.Text.Json;
using FormKit.Json;
using FormKit.Records;

namespace FormKit.Events;

/// <summary>Publishes events, alone or in the same commit as the change that caused them. Thread-safe.</summary>
public sealed class EventPublisher
{
    private readonly Dictionary<string, EventCheck> _checks = [];
    private readonly EventSink[] _sinks;
    private readonly RecordDatabase _database;
    private readonly TimeProvider _time;

    internal EventPublisher(
        IEnumerable<EventSink> sinks,
        IEnumerable<EventCheck> checks,
        RecordDatabase database,
        TimeProvider time)
    {
        checks.ToList().ForEach(check => _checks[check.Type] = check);
        _sinks = [.. sinks];
        _database = database;
        _time = time;
    }

    /// <summary>Publishes an event. When the task completes, its deliveries are durable.</summary>
    /// <param name="newEvent">The event.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    /// <returns>The event's id, which receivers see as <c>webhook-id</c>.</returns>
    /// <exception cref="ArgumentException">
    /// The type is malformed or FormKit's own, or the data breaks its rules.
    /// </exception>
    public async Task<string> PublishAsync(NewEvent newEvent, CancellationToken cancellationToken = default)
    {
        var changes = new ChangeSet();
        string id = await StageAsync(changes, newEvent, cancellationToken).ConfigureAwait(false);
        await _database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
        return id;
    }

    /// <summary>Adds an event to a change set, so that it is published if, and only if, that is committed.</summary>
    /// <param name="changes">The change set.</param>
    /// <param name="newEvent">The event.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    /// <returns>The event's id, which receivers see as <c>webhook-id</c>.</returns>
    /// <exception cref="ArgumentException">
    /// The type is malformed or FormKit's own, or the data breaks its rules.
    /// </exception>
    public async Task<string> StageAsync(
        ChangeSet changes,
        NewEvent newEvent,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(changes);
        ArgumentNullException.ThrowIfNull(newEvent);
        StoredKey.Check(newEvent.Subject, nameof(newEvent));
        if (EventTypes.RefuseForHost(newEvent.Type) is { } refusal)
        {
            throw new ArgumentException(refusal, nameof(newEvent));
        }

        byte[] data = newEvent.Data.ValueKind == JsonValueKind.Undefined
            ? [.. "{}"u8]
            : JsonOutput.ToBytes(newEvent.Data.WriteTo);
        if (_checks.TryGetValue(newEvent.Type, out EventCheck? check)
            && await check.FindFaultAsync(data, cancellationToken).ConfigureAwait(false) is { } fault)
        {
            throw new ArgumentException($"The event '{newEvent.Type}' breaks its rules: {fault}", nameof(newEvent));
        }

        var message = new EventMessage(EventMessage.NewId(), newEvent.Type, newEvent.Subject, data, _time.GetUtcNow());
        EventListener? listener = await ListenAsync(newEvent.Type, cancellationToken).ConfigureAwait(false);
        listener?.Invoke(message, changes);
        return message.Id;
    }

    /// <summary>Stages one of FormKit's own events. Its data is written only if somebody listens.</summary>
    internal async ValueTask StageAsync(
        ChangeSet changes,
        string type,
        string? subject,
        Action<Utf8JsonWriter> writeData,
        CancellationToken cancellationToken)
    {
        if (await ListenAsync(type, cancellationToken).ConfigureAwait(false) is { } listener)
        {
            byte[] data = JsonOutput.ToBytes(writeData);
            listener(new EventMessage(EventMessage.NewId(), type, subject, data, _time.GetUtcNow()), changes);
        }
    }

    /// <summary>Gives everyone who wants a type of event, as one delegate, or null if nobody does.</summary>
    internal async ValueTask<EventListener?> ListenAsync(string type, CancellationToken cancellationToken)
    {
        EventListener? listeners = null;
        foreach (EventSink sink in _sinks)
        {
            listeners += await sink.ListenAsync(type, cancellationToken).ConfigureAwait(false);
        }

        return listeners;
    }
}
