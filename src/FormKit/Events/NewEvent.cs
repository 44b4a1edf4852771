using System.Text.Json;

namespace FormKit.Events;

/// <summary>One of the host's own events.</summary>
public sealed class NewEvent
{
    /// <summary>
    /// What happened, such as <c>invoice.paid</c>: up to 200 ASCII letters, digits and <c>. _ - / :</c>.
    /// </summary>
    public required string Type { get; init; }

    /// <summary>
    /// What it happened to, such as <c>invoice:42</c>. Events with one subject reach an endpoint in order, and are
    /// erased together. The default is none.
    /// </summary>
    public string? Subject { get; init; }

    /// <summary>The details. The default is an empty object.</summary>
    public JsonElement Data { get; init; }
}
