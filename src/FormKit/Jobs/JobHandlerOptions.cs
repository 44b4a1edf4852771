namespace FormKit.Jobs;

/// <summary>How the jobs of one kind are run.</summary>
public sealed class JobHandlerOptions
{
    /// <summary>
    /// When more jobs are due than <see cref="JobOptions.MaxConcurrency"/> allows, kinds with a higher number go first.
    /// The default is 0.
    /// </summary>
    public int Priority { get; set; }

    /// <summary>The most jobs of one lane that a host runs at once. The default is 8.</summary>
    public int MaxConcurrency { get; set; } = 8;

    /// <summary>
    /// The time after which an attempt is cancelled, and counts as failed. The default is five minutes.
    /// </summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>The waits between attempts. The default is nine retries that double from ten seconds.</summary>
    public RetrySchedule Retry { get; set; } = RetrySchedule.Doubling(TimeSpan.FromSeconds(10), retries: 9);

    internal IEnumerable<string> FindProblems()
    {
        if (MaxConcurrency < 1)
        {
            yield return "MaxConcurrency must be 1 or more.";
        }

        if (Timeout <= TimeSpan.Zero || Timeout > JobOptions.MaxInterval)
        {
            yield return "Timeout must be more than zero and at most 30 days.";
        }

        if (Retry is null)
        {
            yield return "Retry is null. For a single attempt, use RetrySchedule.None.";
        }
    }
}
