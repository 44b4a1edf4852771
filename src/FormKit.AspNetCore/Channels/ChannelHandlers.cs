using FormKit.Channels;
using FormKit.Diagnostics;
using Microsoft.Extensions.Logging;

namespace FormKit.AspNetCore.Channels;

/// <summary>Asks the host's handlers, each in a scope and under the time limit.</summary>
internal sealed partial class ChannelHandlers(
    IEnumerable<ChannelHandlers.Entry> entries,
    IServiceScopeFactory scopes,
    ChannelBroadcaster broadcaster,
    TimeProvider time,
    FormKitLogger<ChannelHandler> logger)
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, Entry> _entries =
        entries.GroupBy(entry => entry.Name).ToDictionary(same => same.Key, same => same.Last());

    public Task<bool> SubscribeAsync(ChannelContext context) =>
        AskAsync(context, (handler, token) => handler.SubscribeAsync(context, token));

    public Task ReceiveAsync(ChannelContext context) => AskAsync(context, async (handler, token) =>
    {
        bool broadcast = await handler.ReceiveAsync(context, token);
        token.ThrowIfCancellationRequested();
        if (broadcast)
        {
            await broadcaster.SendAsync(context.Channel, context.Room, context.Message, token);
        }

        return broadcast;
    });

    [LoggerMessage(LogLevel.Error, "The handler of channel {Channel} failed, which counts as a no.")]
    private static partial void LogFailed(ILogger logger, string channel, Exception error);

    [LoggerMessage(LogLevel.Warning, "The handler of channel {Channel} took over five seconds, which counts as a no.")]
    private static partial void LogTimedOut(ILogger logger, string channel);

    private async Task<bool> AskAsync(ChannelContext context, Func<ChannelHandler, CancellationToken, Task<bool>> ask)
    {
        if ((_entries.GetValueOrDefault(context.Channel) ?? _entries.GetValueOrDefault("*")) is not { } entry)
        {
            return false;
        }

        // A client that sends and leaves at once is still heard, so only the time limit ends a handler.
        using var limit = new CancellationTokenSource(Limit, time);
        CancellationToken token = limit.Token;
        try
        {
            // On the pool, so that a handler which blocks or ignores its token is left behind all the same.
            return await Task.Run(RunAsync, token).WaitAsync(token);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            LogTimedOut(logger, entry.Name);
        }
        catch (Exception error)
        {
            LogFailed(logger, entry.Name, error);
        }

        return false;

        async Task<bool> RunAsync()
        {
            await using AsyncServiceScope scope = scopes.CreateAsyncScope();
            return await ask((ChannelHandler)scope.ServiceProvider.GetRequiredService(entry.Handler), token);
        }
    }

    internal sealed record Entry(string Name, Type Handler);
}
