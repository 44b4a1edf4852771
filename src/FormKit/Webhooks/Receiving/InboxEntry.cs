using FormKit.Jobs;

namespace FormKit.Webhooks.Receiving;

/// <summary>A stored message, and how its handling stands.</summary>
public sealed class InboxEntry
{
    /// <summary>Identifies it in the inbox. It is also its job's id.</summary>
    public required long Id { get; init; }

    /// <summary>What was received.</summary>
    public required ReceivedSubmission Submission { get; init; }

    /// <summary>Where its handling stands.</summary>
    public JobState State { get; init; }

    /// <summary>How many attempts have failed since it was stored or last replayed.</summary>
    public int Failures { get; init; }

    /// <summary>
    /// Whether it is a post that only prompts a cross-check. Jotform's own copy becomes another entry.
    /// </summary>
    public bool IsUnconfirmed { get; init; }
}
