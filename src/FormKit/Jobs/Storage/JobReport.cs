namespace FormKit.Jobs.Storage;

/// <summary>What a worker did with a job that it claimed.</summary>
public sealed class JobReport
{
    /// <summary>The job as it was claimed. Its <see cref="Job.Token"/> fences the report.</summary>
    public required Job Job { get; init; }

    /// <summary>
    /// The job's next state: <see cref="JobState.Pending"/> to retry or release it, <see cref="JobState.Running"/> to
    /// renew the lease, or a finished one.
    /// </summary>
    public required JobState State { get; init; }

    /// <summary>The next <see cref="Job.DueAt"/>. It is not read for a finished state.</summary>
    public DateTimeOffset DueAt { get; init; }

    /// <summary>
    /// Whether <see cref="Job.Failures"/> rises by one. A release leaves it false, and uses no retry.
    /// </summary>
    public bool Failed { get; init; }

    /// <summary>The line to add to the job's log, if an attempt was made. One claim makes at most one.</summary>
    public JobAttempt? Attempt { get; init; }
}
