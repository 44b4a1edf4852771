using FormKit.Jobs;

namespace FormKit.Webhooks.Receiving;

/// <summary>Asks for one page of the received messages that meet every property that is set, newest first.</summary>
public sealed class InboxQuery
{
    /// <summary>Only the entry with this id.</summary>
    public long? Id { get; init; }

    /// <summary>Only those of this receiver.</summary>
    public string? Receiver { get; init; }

    /// <summary>Only those in this state.</summary>
    public JobState? State { get; init; }

    /// <summary>The page, from 1, which is the default.</summary>
    public int Page { get; init; } = 1;

    /// <summary>Entries on a page, from 1 to 1,000. The default is 50.</summary>
    public int PerPage { get; init; } = 50;
}
