using System.Net.WebSockets;
using System.Text.Json;
using FormKit.Channels;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace FormKit.AspNetCore.Tests.Channels;

public class ChannelTests
{
    internal static Task<WebHost> StartAsync(Action<FormKitBuilder>? add = null, bool requireToken = false) =>
        WebHost.StartAsync(
            builder =>
            {
                builder.AddChannel<ChatHandler>("chat")
                    .ConfigureChannels(options => options.RequireToken = requireToken);
                builder.Services.AddSingleton(new SemaphoreSlim(0)).AddLogging(log => log.ClearProviders());
                add?.Invoke(builder);
            },
            app =>
            {
                app.MapFormKitChannels();
                app.MapGet("/formkit/token", (HttpContext context, IAntiforgery tokens) =>
                    tokens.GetAndStoreTokens(context).RequestToken);
            },
            StoreKind.Memory);

    [Test]
    public async Task A_room_hears_in_order_what_its_handler_lets_through_and_no_other_room_does()
    {
        await using WebHost host = await StartAsync();
        using CableClient speaker = await CableClient.JoinAsync(host, "a");
        using CableClient hearer = await CableClient.JoinAsync(host, "a");
        using CableClient stranger = await CableClient.JoinAsync(host, "b");

        await stranger.SendAsync("message", "a", "{'from':'outside'}");
        await stranger.SendAsync("message", "b", "{'n':'own'}");
        Assert.That(await stranger.NextAsync(), Is.EqualTo("{'n':'own'}"));
        foreach (string message in (string[])["{'n':1}", "{'do':'refuse'}", "{'do':'throw'}", "[1]", "{", "{'n':2}"])
        {
            await speaker.SendAsync("message", "a", message);
            await speaker.SendRawAsync(message);
        }

        Assert.That(
            new[] { await hearer.NextAsync(), await hearer.NextAsync() }, Is.EqualTo(new[] { "{'n':1}", "{'n':2}" }));
        await stranger.SendAsync("unsubscribe", "b");
        await stranger.SendAsync("message", "b", "{'n':'gone'}");
        await stranger.SendAsync("subscribe", "refuse");
        Assert.That(await stranger.NextAsync(), Is.EqualTo("reject_subscription"));
    }

    [TestCase("subscribe", "hang", "reject_subscription")]
    [TestCase("message", "a", "{'n':1}")]
    public async Task A_handler_that_hangs_is_a_no_after_five_seconds(string command, string room, string next)
    {
        await using WebHost host = await StartAsync();
        using CableClient client = await CableClient.JoinAsync(host, "a");
        await client.SendAsync(command, room, "{'do':'hang'}");
        await client.SendAsync("message", "a", "{'n':1}");
        await host.Get<SemaphoreSlim>().WaitAsync();

        host.Time.Advance(TimeSpan.FromSeconds(4.9));
        await BroadcastAsync(host, "a", "meanwhile");
        Assert.That(await client.NextAsync(), Is.EqualTo("'meanwhile'"));
        host.Time.Advance(TimeSpan.FromSeconds(0.1));
        Assert.That(await client.NextAsync(), Is.EqualTo(next));
    }

    [Test]
    public async Task Only_the_hosts_own_pages_and_named_origins_connect()
    {
        await using WebHost host = await StartAsync(
            builder => builder.ConfigureChannels(options => options.AllowedOrigins.Add("https://app.example")));
        using CableClient own = await CableClient.ConnectAsync(host, "", $"Origin: {host.App.Urls.Single()}");
        using CableClient named = await CableClient.ConnectAsync(host, "", "Origin: https://app.example");

        Assert.That(new[] { await own.NextAsync(), await named.NextAsync() }, Is.All.EqualTo("welcome"));
        await Assert.ThatAsync(
            () => CableClient.ConnectAsync(host, "", "Origin: https://other.example"),
            Throws.TypeOf<WebSocketException>().With.Message.Contains("403"));
    }

    [Test]
    public async Task A_token_admits_only_the_visitor_that_it_was_made_for()
    {
        await using WebHost host = await StartAsync(requireToken: true);
        using HttpResponseMessage page = await host.Client.GetAsync(new Uri("token", UriKind.Relative));
        string cookie = "Cookie: " + page.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
        string query = "?authenticity_token=" + await page.Content.ReadAsStringAsync();

        using CableClient right = await CableClient.ConnectAsync(host, query, cookie);
        using CableClient thief = await CableClient.ConnectAsync(host, query);
        using CableClient bare = await CableClient.ConnectAsync(host, "", cookie);

        Assert.That(
            new[] { await right.NextAsync(), await thief.NextAsync(), await bare.NextAsync(), await bare.NextAsync() },
            Is.EqualTo(new[] { "welcome", "unauthorized", "unauthorized", "PolicyViolation" }));
    }

    [Test]
    public async Task A_client_is_held_to_a_hundred_rooms_and_a_megabyte()
    {
        await using WebHost host = await StartAsync();
        using CableClient client = await CableClient.JoinAsync(host, "0");
        for (int room = 1; room <= 100; room++)
        {
            await client.SendAsync("subscribe", $"{room}");
            Assert.That(
                await client.NextAsync(), Is.EqualTo(room < 100 ? "confirm_subscription" : "reject_subscription"));
        }

        await client.SendAsync("message", "0", $"{{'a':'{new string('a', 1_040_000)}'}}");
        Assert.That(await client.NextAsync(), Has.Length.EqualTo(1_040_008));
        await client.SendRawAsync(new string('a', 3_000_000));
        Assert.That(await client.NextAsync(), Is.EqualTo("MessageTooBig"));
    }

    [Test]
    public async Task A_client_that_does_not_read_is_dropped_and_delays_no_other()
    {
        await using WebHost host = await StartAsync();
        using CableClient slow = await CableClient.JoinAsync(host, "a");
        using CableClient quick = await CableClient.JoinAsync(host, "a");
        const int Sent = 120;
        for (int i = 0; i < Sent; i++)
        {
            await BroadcastAsync(host, "a", new string('a', 500_000));
            Assert.That(await quick.NextAsync(), Has.Length.EqualTo(500_002));
        }

        await Assert.ThatAsync(
            async () =>
            {
                for (int i = 0; i < Sent; i++)
                {
                    await slow.NextAsync();
                }
            },
            Throws.TypeOf<WebSocketException>());
    }

    [Test]
    public async Task A_thousand_clients_each_get_a_hundred_broadcasts_in_order()
    {
        await using WebHost host = await StartAsync();
        List<CableClient> clients = [];
        foreach (int[] some in Enumerable.Range(0, 1000).Chunk(50))
        {
            clients.AddRange(await Task.WhenAll(some.Select(_ => CableClient.JoinAsync(host, "a"))));
        }

        for (int n = 0; n < 100; n++)
        {
            await BroadcastAsync(host, "a", n);
        }

        string[] heard = await Task.WhenAll(clients.Select(async client =>
        {
            using (client)
            {
                return string.Join(' ', await AsyncEnumerable.Range(0, 100)
                    .Select(async (int _, CancellationToken _) => await client.NextAsync()).ToListAsync());
            }
        }));
        Assert.That(heard, Has.Length.EqualTo(1000).And.All.EqualTo(string.Join(' ', Enumerable.Range(0, 100))));
    }

    [Test]
    public async Task On_PostgreSQL_a_broadcast_of_any_allowed_size_reaches_each_host_once()
    {
        using var database = new TestDatabase(StoreKind.Postgres);
        await using WebHost one = await StartAsync(database.Use);
        await using WebHost other = await StartAsync(database.Use);
        using CableClient near = await CableClient.JoinAsync(one, "a");
        using CableClient far = await CableClient.JoinAsync(other, "a");

        foreach (int size in (int[])[1, 5_690, 8_000, ChannelBroadcaster.MaxMessageBytes - 2, 2])
        {
            await BroadcastAsync(one, "a", new string('a', size));
            Assert.That(new[] { await near.NextAsync(), await far.NextAsync() }, Has.All.Length.EqualTo(size + 2));
        }

        await Assert.ThatAsync(
            () => BroadcastAsync(one, "a", new string('a', ChannelBroadcaster.MaxMessageBytes)),
            Throws.ArgumentException);
    }

    private static Task BroadcastAsync<T>(WebHost host, string room, T message) =>
        host.Get<ChannelBroadcaster>().SendAsync("chat", room, JsonSerializer.SerializeToElement(message));
}
