using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace FormKit.Sites.Tests;

internal sealed class ChannelTests : SiteFixture
{
    [SetUp]
    public void WriteSite()
    {
        Page("index", "{% session room = 'own' %}{{ context.authenticity_token }}");
        Write(
            "modules/m/public/views/partials/channels/talk/subscribed.liquid",
            "{% if context.params.room_id == context.session.room %} true {% endif %}");
        Write(
            "modules/m/public/views/partials/channels/talk/receive.liquid",
            "{% if context.params.text == 'no' or context.params.room_id != 'own' %} false {% endif %}");
    }

    [Test]
    public async Task Partials_decide_who_subscribes_and_what_is_broadcast()
    {
        Visitor visitor = await VisitAsync();
        using ClientWebSocket socket =
            await visitor.ConnectAsync($"/websocket?authenticity_token={await visitor.GetAsync("/")}");
        Assert.That(await NextAsync(socket), Does.Contain("welcome"));

        foreach ((string channel, string room, string answer)
            in new[] { ("talk", "other", "reject"), ("none", "own", "reject"), ("talk", "own", "confirm") })
        {
            await SendAsync(socket, "subscribe", channel, room);
            Assert.That(await NextAsync(socket), Does.Contain($"{answer}_subscription"));
        }

        await SendAsync(socket, "message", "talk", "own", """{"text":"no"}""");
        await SendAsync(socket, "message", "talk", "own", """{"text":"yes","room_id":"other"}""");
        Assert.That(await NextAsync(socket), Does.Contain("\"text\":\"yes\""));
    }

    [Test]
    public async Task A_connection_with_another_visitors_token_is_refused()
    {
        Visitor visitor = await VisitAsync();
        await visitor.GetAsync("/");

        using ClientWebSocket socket = await visitor.ConnectAsync($"/websocket?authenticity_token={await GetAsync()}");

        Assert.That(await NextAsync(socket), Does.Contain("unauthorized"));
    }

    private static Task SendAsync(
        ClientWebSocket socket,
        string command,
        string channel,
        string room,
        string? data = null) => socket.SendAsync(
        JsonSerializer.SerializeToUtf8Bytes(
            new { command, identifier = JsonSerializer.Serialize(new { channel, room_id = room }), data }),
        WebSocketMessageType.Text,
        endOfMessage: true,
        CancellationToken.None);

    private static async Task<string> NextAsync(ClientWebSocket socket)
    {
        byte[] buffer = new byte[4096];
        WebSocketReceiveResult frame = await socket.ReceiveAsync(new ArraySegment<byte>(buffer), default)
            .WaitAsync(Eventually.Patience);
        return Encoding.UTF8.GetString(buffer, 0, frame.Count);
    }
}
