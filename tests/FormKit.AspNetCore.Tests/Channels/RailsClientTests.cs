using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests.Channels;

public class RailsClientTests
{
    private static readonly NodeFolder Client = new("Channels", "rails-client");

    [Test]
    public async Task The_real_client_is_confirmed_or_rejected_talks_and_comes_back_after_a_cut()
    {
        await Client.RequireAsync();
        var connections = new ConcurrentQueue<HttpContext>();
        await using WebHost host = await ChannelTests.StartAsync(
            builder => builder.AddChannel<Watcher>("chat").Services.AddSingleton(connections));
        using Process node = await Client.StartAsync(["client.js", host.App.Urls.Single()]);
        try
        {
            Assert.That(
                await ReadAsync(node, 3),
                Is.EquivalentTo(new[] { "open connected", "shut rejected", "open received hello" }));
            connections.First().Abort();
            Assert.That(
                await ReadAsync(node, 3),
                Is.EqualTo(new[] { "open disconnected", "open connected again", "open received hello" }));
        }
        finally
        {
            node.Kill(entireProcessTree: true);
        }
    }

    private static async Task<List<string?>> ReadAsync(Process node, int lines)
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        List<string?> read = [];
        while (read.Count < lines)
        {
            read.Add(await node.StandardOutput.ReadLineAsync(patience.Token));
        }

        return read;
    }

    private sealed class Watcher(ConcurrentQueue<HttpContext> connections) : ChannelHandler
    {
        public override Task<bool> SubscribeAsync(ChannelContext context, CancellationToken cancellationToken)
        {
            connections.Enqueue(context.HttpContext);
            return Task.FromResult(context.Room == "open");
        }

        public override Task<bool> ReceiveAsync(ChannelContext context, CancellationToken cancellationToken) =>
            Task.FromResult(true);
    }
}
