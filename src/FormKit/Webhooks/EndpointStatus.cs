namespace FormKit.Webhooks;

/// <summary>An endpoint and how it is doing.</summary>
public sealed class EndpointStatus
{
    /// <summary>Its definition, with <see cref="WebhookSecret.Hidden"/> for each secret and header value.</summary>
    public required WebhookEndpoint Endpoint { get; init; }

    /// <summary>Whether it comes from code, configuration or a file, and so can be changed only there.</summary>
    public bool IsDeclared { get; init; }

    /// <summary>Whether its deliveries are sent. Those of a disabled endpoint are queued, and wait.</summary>
    public bool IsEnabled => DisabledReason is null;

    /// <summary>Why it was disabled.</summary>
    public string? DisabledReason { get; init; }

    /// <summary>Since when it has failed without one success.</summary>
    public DateTimeOffset? FailingSince { get; init; }

    /// <summary>Until when this host leaves it alone, after a run of failures or a <c>Retry-After</c>.</summary>
    public DateTimeOffset? RestingUntil { get; init; }
}
