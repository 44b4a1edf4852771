namespace FormKit.Webhooks;

/// <summary>A stretch of the feed of deliveries.</summary>
public sealed class DeliveryFeed
{
    /// <summary>The deliveries, oldest first, as they stand now. Empty once the reader has caught up.</summary>
    public required IReadOnlyList<WebhookDelivery> Items { get; init; }

    /// <summary>Where the next read starts. It is opaque, safe in a URL, and valid across restarts.</summary>
    public required string Cursor { get; init; }
}
