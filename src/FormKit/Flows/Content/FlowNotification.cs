using FormKit.Conditions;

namespace FormKit.Flows.Content;

/// <summary>An email to send when a submission is first finalized. It is queued in the submission's commit.</summary>
public sealed record FlowNotification : FlowPart
{
    /// <summary>The email template's name.</summary>
    public required string Template { get; init; }

    /// <summary>The condition on the kept answers outside which it is not sent.</summary>
    public Condition? When { get; init; }
}
