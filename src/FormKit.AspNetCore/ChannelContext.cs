using System.Text.Json;

namespace FormKit.AspNetCore;

/// <summary>A client's subscription, as a <see cref="ChannelHandler"/> sees it.</summary>
public sealed class ChannelContext
{
    /// <summary>The request that opened the connection, with its user and cookies.</summary>
    public required HttpContext HttpContext { get; init; }

    /// <summary>The channel's name.</summary>
    public required string Channel { get; init; }

    /// <summary>The subscription's <c>room_id</c>; empty where it has none.</summary>
    public string Room { get; init; } = "";

    /// <summary>The whole object that the client subscribed with.</summary>
    public JsonElement Parameters { get; init; }

    /// <summary>The object that the client sent. It is undefined while the client subscribes.</summary>
    public JsonElement Message { get; init; }
}
