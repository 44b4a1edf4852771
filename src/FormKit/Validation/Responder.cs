using System.Globalization;

namespace FormKit.Validation;

/// <summary>What is known of the person who answers.</summary>
public sealed record Responder
{
    /// <summary>
    /// A lasting id, such as a user's. It fixes the order of randomized choices, is <c>responder_uuid</c> in conditions
    /// and templates, and goes into webhooks. The default is the submission's own id.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>The language of messages and labels. The default is the language that the flow is written in.</summary>
    public CultureInfo? Culture { get; init; }
}
