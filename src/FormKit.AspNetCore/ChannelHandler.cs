namespace FormKit.AspNetCore;

/// <summary>
/// Decides who joins a channel's rooms, and which of their messages are broadcast. Each call has a scope of services
/// of its own, and five seconds. One that throws or runs out of time counts as a no, and is logged.
/// </summary>
public abstract class ChannelHandler
{
    /// <summary>Whether the client may join the room.</summary>
    /// <param name="context">The client, and the room that it asks for.</param>
    /// <param name="cancellationToken">Ends with the time limit.</param>
    public abstract Task<bool> SubscribeAsync(ChannelContext context, CancellationToken cancellationToken);

    /// <summary>Takes a client's message, and says whether to broadcast it to the room. By default none is.</summary>
    /// <param name="context">The client, its room, and <see cref="ChannelContext.Message"/>.</param>
    /// <param name="cancellationToken">Ends with the time limit.</param>
    public virtual Task<bool> ReceiveAsync(ChannelContext context, CancellationToken cancellationToken) =>
        Task.FromResult(false);
}
