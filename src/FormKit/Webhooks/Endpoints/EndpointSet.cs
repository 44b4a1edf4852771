using System.Collections.Concurrent;
using FormKit.Events;
using FormKit.Formulas;

namespace FormKit.Webhooks.Endpoints;

/// <summary>
/// Every endpoint as it stood at one moment. Disabled ones still get their deliveries queued, so that enabling one
/// finds nothing missing. Thread-safe.
/// </summary>
internal sealed class EndpointSet(IReadOnlyDictionary<string, KnownEndpoint> byName)
{
    // Remembered so that the cost of a submit depends on its own endpoints, not on all of them.
    private readonly ConcurrentDictionary<(string Flow, SubmissionMomentKind Kind), Destination[]> _byMoment = new();
    private readonly ConcurrentDictionary<string, EventListener?> _byType = new();

    public IEnumerable<KnownEndpoint> All => byName.Values;

    public KnownEndpoint? Find(string name) => byName.GetValueOrDefault(name);

    /// <exception cref="ArgumentException">No endpoint has the name.</exception>
    public KnownEndpoint Get(string endpoint) => Find(endpoint) ?? throw new ArgumentException(
        $"No webhook endpoint is named '{endpoint}'. Add it with AddWebhook or WebhookEndpoints.SaveAsync.",
        nameof(endpoint));

    /// <summary>The host's clock, time zone and functions, for a condition on an event.</summary>
    public FormulaHost Formulas { get; init; } = FormulaHost.Standalone;

    public Destination[] For(string flow, SubmissionMomentKind kind) => _byMoment.GetOrAdd(
        (flow, kind),
        static (key, set) => set.Where(one => one.Wants(key.Flow, key.Kind)),
        this);

    public EventListener? ListenerFor(string type) =>
        _byType.GetOrAdd(type, static (type, set) => set.ListenerOf(set.Where(one => one.Wants(type))), this);

    private EventListener? ListenerOf(Destination[] destinations) => destinations.Length == 0
        ? null
        : (message, changes) => Array.ForEach(destinations, one => one.Stage(changes, message, moment: null, Formulas));

    private Destination[] Where(Func<Destination, bool> test) => [.. All.Select(one => one.Destination).Where(test)];
}
