using System.Net.WebSockets;
using FormKit.Channels;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Primitives;

namespace FormKit.AspNetCore.Channels;

/// <summary>Admits a connection, and runs it until either side ends it.</summary>
internal sealed class CableEndpoint(
    IOptions<ChannelAccessOptions> options,
    IOptions<AntiforgeryOptions> tokenOptions,
    IAntiforgery antiforgery,
    Rooms rooms,
    ChannelHandlers handlers,
    ChannelBroadcaster broadcaster,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ConnectionToken? otherToken = null)
{
    private const string Protocol = "actioncable-v1-json";

    // The client takes two missed pings for a dead connection.
    private static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PongWithin = TimeSpan.FromSeconds(60);

    public async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            await Refusals.WriteAsync(context, StatusCodes.Status400BadRequest, "Connect with a WebSocket.");
            return;
        }

        if (!IsFromAllowedOrigin(context.Request))
        {
            const string Reason = "Pages of this origin may not connect. See ChannelAccessOptions.AllowedOrigins.";
            await Refusals.WriteAsync(context, StatusCodes.Status403Forbidden, Reason);
            return;
        }

        bool admitted = (otherToken is not null && await otherToken.IsValidAsync(context))
            || !options.Value.RequireToken
            || await HasTokenAsync(context);
        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync(new WebSocketAcceptContext
        {
            SubProtocol = context.WebSockets.WebSocketRequestedProtocols.Contains(Protocol) ? Protocol : null,
            KeepAliveInterval = PongWithin,
            KeepAliveTimeout = PongWithin,
        });
        await using var wire = new CableWire(socket, context.Abort, time);
        if (!admitted)
        {
            // Said in the protocol, since a client that is refused by HTTP tries again for ever.
            wire.Close(CableFrames.Unauthorized, WebSocketCloseStatus.PolicyViolation);
            await wire.ReadAsync();
            return;
        }

        await broadcaster.ListenAsync();
        wire.Send(CableFrames.Welcome);
        using ITimer pings = time.CreateTimer(_ => wire.Send(CableFrames.Ping(time)), null, PingEvery, PingEvery);
        using CancellationTokenRegistration stop = lifetime.ApplicationStopping.Register(
            () => wire.Close(CableFrames.Restarting, WebSocketCloseStatus.EndpointUnavailable));
        using var session = new CableSession(context, wire, rooms, handlers);

        // The next message is read only once this one is handled, which keeps the order and holds a flood back.
        while (await wire.ReadAsync() is { } command)
        {
            await session.HandleAsync(command);
        }
    }

    // Every browser names the origin. Another kind of client holds no visitor's cookies.
    private bool IsFromAllowedOrigin(HttpRequest request) =>
        request.Headers.Origin.ToString() is var origin
        && (origin.Length == 0
            || origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase)
            || options.Value.AllowedOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase));

    private async Task<bool> HasTokenAsync(HttpContext context)
    {
        // A browser cannot add a header to a WebSocket, so the token is moved to where ASP.NET looks for it.
        StringValues token = context.Request.Query["authenticity_token"];
        if (tokenOptions.Value.HeaderName is { } header)
        {
            context.Request.Headers[header] = token;
        }
        else
        {
            context.Request.Form = new FormCollection(new() { [tokenOptions.Value.FormFieldName] = token });
        }

        try
        {
            await antiforgery.ValidateRequestAsync(context);
            return true;
        }
        catch (AntiforgeryValidationException)
        {
            return false;
        }
    }
}
