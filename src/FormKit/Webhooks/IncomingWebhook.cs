using System.Net;

namespace FormKit.Webhooks;

/// <summary>A request that claims to be a webhook, as any web server can describe it.</summary>
public sealed class IncomingWebhook
{
    /// <summary>The body exactly as it arrived. Text that was parsed and written again will not verify.</summary>
    public required ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>The headers, <c>Content-Type</c> included. Names are matched in any letter case.</summary>
    public IEnumerable<KeyValuePair<string, string>> Headers { get; init; } = [];

    /// <summary>The URL's query, still encoded, with or without its <c>?</c>.</summary>
    public string? Query { get; init; }

    /// <summary>The sender's address. Behind a proxy, give the forwarded one.</summary>
    public IPAddress? RemoteAddress { get; init; }

    internal string? Header(string name) =>
        Headers.FirstOrDefault(header => name.Equals(header.Key, StringComparison.OrdinalIgnoreCase)).Value?.Trim();
}
