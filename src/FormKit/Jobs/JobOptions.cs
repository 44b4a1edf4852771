namespace FormKit.Jobs;

/// <summary>How this host works through the job queue.</summary>
public sealed class JobOptions
{
    /// <summary>A bound on intervals that keeps them within what a timer accepts.</summary>
    internal static readonly TimeSpan MaxInterval = TimeSpan.FromDays(30);

    /// <summary>
    /// Whether a generic host runs the worker in the background. The default is true. Turn it off on a host that should
    /// only queue jobs.
    /// </summary>
    public bool RunInBackground { get; set; } = true;

    /// <summary>
    /// The most handlers that run at once, over all kinds. The default is 32. Webhook deliveries do not count: each
    /// endpoint has a limit of its own.
    /// </summary>
    public int MaxConcurrency { get; set; } = 32;

    /// <summary>
    /// How long the jobs of a host that has died stay out of reach. A living host renews its leases, so a job may take
    /// longer than this. The default is 30 seconds.
    /// </summary>
    public TimeSpan Lease { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How often the worker looks for jobs that no commit told it of. The default is one second.</summary>
    public TimeSpan PollInterval { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long running jobs get to finish at shutdown before they are cancelled. The default is two seconds.
    /// </summary>
    public TimeSpan ShutdownGrace { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>
    /// How long a succeeded job is kept, with its payload and log. The default is 30 days; null is for ever.
    /// </summary>
    public TimeSpan? KeepSucceeded { get; set; } = TimeSpan.FromDays(30);

    /// <summary>
    /// How long a dead job is kept, and so can be replayed. The default is 90 days; null is for ever.
    /// </summary>
    public TimeSpan? KeepDead { get; set; } = TimeSpan.FromDays(90);

    internal IEnumerable<string> FindProblems()
    {
        if (MaxConcurrency < 1)
        {
            yield return "MaxConcurrency must be 1 or more.";
        }

        if (Lease < TimeSpan.FromSeconds(1) || Lease > MaxInterval)
        {
            yield return "Lease must be between one second and 30 days.";
        }

        if (PollInterval < TimeSpan.FromMilliseconds(1) || PollInterval > MaxInterval)
        {
            yield return "PollInterval must be between one millisecond and 30 days.";
        }

        if (ShutdownGrace < TimeSpan.Zero || ShutdownGrace > MaxInterval)
        {
            yield return "ShutdownGrace must be between zero and 30 days.";
        }

        if (KeepSucceeded < TimeSpan.Zero || KeepDead < TimeSpan.Zero)
        {
            yield return "KeepSucceeded and KeepDead cannot be negative. To keep jobs for ever, set them to null.";
        }
    }
}
