namespace FormKit.Jobs;

/// <summary>How one attempt at a job went. Its text goes to the job's log, so keep secrets out of it.</summary>
public sealed class JobResult
{
    /// <summary>The job is done.</summary>
    public static JobResult Success { get; } = new() { Outcome = JobOutcome.Success };

    /// <summary>What the attempt means for the job.</summary>
    public required JobOutcome Outcome { get; init; }

    /// <summary>The least time before the next attempt. A retry waits longer if its schedule says so.</summary>
    public TimeSpan Wait { get; init; }

    /// <inheritdoc cref="JobAttempt.Status"/>
    public int? Status { get; init; }

    /// <inheritdoc cref="JobAttempt.Response"/>
    public string? Response { get; init; }

    /// <inheritdoc cref="JobAttempt.Error"/>
    public string? Error { get; init; }

    /// <summary>The attempt failed, and a later one may succeed.</summary>
    /// <param name="error">What went wrong.</param>
    /// <returns>The result.</returns>
    public static JobResult Retry(string error) => new() { Outcome = JobOutcome.Retry, Error = error };

    /// <summary>The job cannot succeed.</summary>
    /// <param name="error">Why not.</param>
    /// <returns>The result.</returns>
    public static JobResult GiveUp(string error) => new() { Outcome = JobOutcome.GiveUp, Error = error };

    /// <summary>The job cannot run yet. No retry is used.</summary>
    /// <param name="wait">How long before it is due again.</param>
    /// <param name="reason">What it waits for.</param>
    /// <returns>The result.</returns>
    public static JobResult Postpone(TimeSpan wait, string? reason = null) =>
        new() { Outcome = JobOutcome.Postpone, Wait = wait, Error = reason };
}
