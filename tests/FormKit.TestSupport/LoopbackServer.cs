using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace FormKit.TestSupport;

/// <summary>
/// A real HTTP server on a free loopback port, which records each request and replies as the test says.
/// </summary>
public sealed class LoopbackServer : IAsyncDisposable
{
    /// <summary>The address to allow in <c>AddHttp</c>.</summary>
    public const string Host = "127.0.0.1";

    private readonly ConcurrentQueue<LoopbackRequest> _requests = new();
    private readonly Channel<LoopbackRequest> _arrivals = Channel.CreateUnbounded<LoopbackRequest>();
    private readonly WebApplication _app;
    private int _count;

    private LoopbackServer(X509Certificate2? certificate)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen =>
        {
            if (certificate is not null)
            {
                listen.UseHttps(certificate);
            }
        }));
        _app = builder.Build();
        _app.Run(HandleAsync);
    }

    /// <summary>The server's root, ending in a slash.</summary>
    public Uri Url => new(_app.Urls.Single());

    /// <summary>Every request so far, in order of arrival.</summary>
    public IReadOnlyList<LoopbackRequest> Requests => [.. _requests];

    /// <summary>Writes the reply, once the request is recorded. The default is an empty 200.</summary>
    public Func<LoopbackRequest, HttpResponse, Task> Reply { get; set; } = (_, _) => Task.CompletedTask;

    /// <summary>Starts a server, which speaks HTTPS if it is given a certificate.</summary>
    public static async Task<LoopbackServer> StartAsync(
        Func<LoopbackRequest, HttpResponse, Task>? reply = null,
        X509Certificate2? certificate = null)
    {
        var server = new LoopbackServer(certificate);
        server.Reply = reply ?? server.Reply;
        await server._app.StartAsync();
        return server;
    }

    /// <summary>A reply that never comes. It ends when the caller hangs up.</summary>
    public static Task HangAsync(LoopbackRequest request, HttpResponse response) =>
        Task.Delay(Timeout.Infinite, response.HttpContext.RequestAborted);

    /// <summary>Replies to every request from now on with this status and JSON.</summary>
    public void ReplyWith(int status, string? json = null) => Reply = (_, response) =>
    {
        response.StatusCode = status;
        response.ContentType = json is null ? null : "application/json";
        return json is null ? Task.CompletedTask : response.WriteAsync(json);
    };

    /// <summary>Waits for the first request that this method has not yet returned.</summary>
    public Task<LoopbackRequest> NextAsync() => _arrivals.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Patience);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private async Task HandleAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var request = new LoopbackRequest(
            Interlocked.Increment(ref _count),
            context.Request.Method,
            new Uri(context.Request.GetEncodedUrl()),
            context.Request.Headers.ToDictionary(h => h.Key, h => h.Value.ToString(), StringComparer.OrdinalIgnoreCase),
            body.ToArray());

        Func<LoopbackRequest, HttpResponse, Task> reply = Reply;
        _requests.Enqueue(request);
        _arrivals.Writer.TryWrite(request);
        await reply(request, context.Response);
    }
}
