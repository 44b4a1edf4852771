using System.Diagnostics;
using System.IO.Pipelines;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FormKit.Benchmarks.Webhooks;

/// <summary>
/// A loopback server that reads each body, counts it and replies 200, and so costs as little as one can.
/// </summary>
internal sealed class CountingReceiver : IAsyncDisposable
{
    private readonly WebApplication _app;
    private long _requests;
    private long _bytes;
    private TaskCompletionSource<long>? _next;

    private CountingReceiver()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.Run(HandleAsync);
    }

    public Uri Url => new(_app.Urls.Single());

    public static async Task<CountingReceiver> StartAsync()
    {
        var receiver = new CountingReceiver();
        await receiver._app.StartAsync();
        return receiver;
    }

    /// <summary>Gives what has arrived since the last call.</summary>
    public (long Requests, long Bytes) TakeCounts() =>
        (Interlocked.Exchange(ref _requests, 0), Interlocked.Exchange(ref _bytes, 0));

    /// <summary>Gives the <see cref="Stopwatch"/> timestamp at which the next request has been read.</summary>
    public Task<long> NextArrivalAsync() => (_next = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task HandleAsync(HttpContext context)
    {
        ReadResult read;
        do
        {
            read = await context.Request.BodyReader.ReadAsync();
            Interlocked.Add(ref _bytes, read.Buffer.Length);
            context.Request.BodyReader.AdvanceTo(read.Buffer.End);
        }
        while (!read.IsCompleted);

        Interlocked.Increment(ref _requests);
        _next?.TrySetResult(Stopwatch.GetTimestamp());
    }
}
