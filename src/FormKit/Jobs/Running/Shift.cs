using System.Collections.Concurrent;
using FormKit.Jobs.Storage;

namespace FormKit.Jobs.Running;

/// <summary>What the lanes of one run of the worker share with the loop that feeds them.</summary>
internal sealed class Shift(AttemptRunner attempts, JobOptions options, TimeProvider time) : IDisposable
{
    public AttemptRunner Attempts => attempts;

    public JobOptions Options => options;

    public TimeProvider Time => time;

    public WakeSignal Signal { get; } = new(time);

    /// <summary>Reports that the loop has yet to store.</summary>
    public ConcurrentQueue<JobReport> Reports { get; } = new();

    public HeldLeases Leases { get; } = new();

    /// <summary>Cancels running attempts, once the grace at shutdown is over.</summary>
    public CancellationTokenSource Abort { get; } = new();

    public void Dispose()
    {
        Signal.Dispose();
        Abort.Dispose();
    }
}
