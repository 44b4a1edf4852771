using System.Diagnostics;

namespace FormKit.Benchmarks.Webhooks;

/// <summary>
/// The time from a commit to its webhook's arrival on an idle host, against a bare post. Both are at p99.
/// </summary>
internal sealed class ArrivalComparison : Comparison
{
    private const int WarmUps = 100;
    private const int Samples = 500;

    private static readonly TimeSpan Idle = TimeSpan.FromMilliseconds(5);

    public override string Name => "arrival";

    public override async Task<Measurement> RunAsync()
    {
        await using CountingReceiver receiver = await CountingReceiver.StartAsync();
        await using var host = new DeliveryHost(receiver.Url);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var stop = new CancellationTokenSource();
        Task worker = host.Worker.RunAsync(stop.Token);

        // The clock starts before the commit does, so the figure includes the wait for the disk.
        double[] ours = await SampleAsync(receiver, () => host.QueueAsync(1));
        double[] bare = await SampleAsync(
            receiver,
            async () => (await client.PostAsync(receiver.Url, new ByteArrayContent(new byte[1024]))).Dispose());
        await stop.CancelAsync();
        await worker;

        const int P99 = Samples * 99 / 100;
        return new Measurement(bare[P99] / ours[P99], new Dictionary<string, double>
        {
            ["formkit_p50_ms"] = ours[Samples / 2],
            ["formkit_p99_ms"] = ours[P99],
            ["httpclient_p99_ms"] = bare[P99],
        });
    }

    private static async Task<double[]> SampleAsync(CountingReceiver receiver, Func<Task> send)
    {
        List<double> milliseconds = [];
        while (milliseconds.Count < WarmUps + Samples)
        {
            await Task.Delay(Idle);
            Task<long> arrival = receiver.NextArrivalAsync();
            long start = Stopwatch.GetTimestamp();
            await send();
            milliseconds.Add(Stopwatch.GetElapsedTime(start, await arrival).TotalMilliseconds);
        }

        return [.. milliseconds.Skip(WarmUps).Order()];
    }
}
