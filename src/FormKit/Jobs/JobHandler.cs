namespace FormKit.Jobs;

/// <summary>
/// Runs the jobs of one kind. Register it with <c>AddJobHandler</c>; each attempt gets its own scope.
/// </summary>
public abstract class JobHandler
{
    /// <summary>Makes one attempt. An exception is logged, and counts as <see cref="JobResult.Retry"/>.</summary>
    /// <remarks>A job runs at least once: after a crash, one that had done its work may run again.</remarks>
    /// <param name="job">The job.</param>
    /// <param name="cancellationToken">Cancelled at the kind's time limit, and when the host shuts down.</param>
    /// <returns>How it went.</returns>
    public abstract Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken);
}
