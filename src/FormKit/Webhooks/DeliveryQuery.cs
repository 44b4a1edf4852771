using FormKit.Jobs;

namespace FormKit.Webhooks;

/// <summary>Asks for one page of the deliveries that meet every property that is set, newest first.</summary>
public sealed class DeliveryQuery
{
    /// <summary>Only those for this endpoint.</summary>
    public string? Endpoint { get; init; }

    /// <summary>Only those about this submission id, or event subject.</summary>
    public string? Subject { get; init; }

    /// <summary>Only those of this event type.</summary>
    public string? EventType { get; init; }

    /// <summary>Only those in this state.</summary>
    public JobState? State { get; init; }

    /// <summary>The page, from 1, which is the default.</summary>
    public int Page { get; init; } = 1;

    /// <summary>Deliveries on a page, from 1 to 1,000. The default is 50.</summary>
    public int PerPage { get; init; } = 50;
}
