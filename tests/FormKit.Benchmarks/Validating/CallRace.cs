using System.Diagnostics;

namespace FormKit.Benchmarks.Validating;

/// <summary>Times two calls on one thread. Each gives the number of issues that it found.</summary>
internal sealed class CallRace(int issues, int calls)
{
    private const int WarmUpRounds = 8;
    private const int TimedRounds = 15;

    public async Task<Measurement> RunAsync(Func<ValueTask<int>> formKit, Func<ValueTask<int>> peer)
    {
        async Task<double> Time(Func<ValueTask<int>> call) => (await RepeatAsync(call)).Microseconds;

        // The runtime needs about a second to finish optimizing either side.
        await Rounds.MediansAsync(WarmUpRounds, () => Time(formKit), () => Time(peer));
        (double ours, double theirs) = await Rounds.MediansAsync(TimedRounds, () => Time(formKit), () => Time(peer));
        return new Measurement(theirs / ours, new Dictionary<string, double>
        {
            ["formKitMicroseconds"] = ours,
            ["peerMicroseconds"] = theirs,
            ["formKitBytes"] = (await RepeatAsync(formKit)).Bytes,
            ["peerBytes"] = (await RepeatAsync(peer)).Bytes,
        });
    }

    private async Task<(double Microseconds, double Bytes)> RepeatAsync(Func<ValueTask<int>> call)
    {
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        long found = 0;
        for (int done = 0; done < calls; done++)
        {
            found += await call();
        }

        return found == (long)calls * issues
            ? (
                Stopwatch.GetElapsedTime(start).TotalMicroseconds / calls,
                (double)(GC.GetAllocatedBytesForCurrentThread() - bytes) / calls)
            : throw new InvalidOperationException("A timed call gave another result.");
    }
}
