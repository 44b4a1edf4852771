namespace FormKit.AspNetCore.Tests.Channels;

/// <summary>Does what a room's name, or a message's <c>do</c>, says.</summary>
internal sealed class ChatHandler(SemaphoreSlim hanging) : ChannelHandler
{
    public override Task<bool> SubscribeAsync(ChannelContext context, CancellationToken cancellationToken) =>
        DoAsync(context.Room);

    public override Task<bool> ReceiveAsync(ChannelContext context, CancellationToken cancellationToken) =>
        DoAsync(context.Message.TryGetProperty("do", out var what) ? what.GetString() : null);

    private async Task<bool> DoAsync(string? what)
    {
        await Task.Yield();
        if (what == "hang")
        {
            hanging.Release();
            await new TaskCompletionSource().Task;
        }

        return what == "throw" ? throw new InvalidOperationException("Asked to fail.") : what != "refuse";
    }
}
