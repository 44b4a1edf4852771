using System.Diagnostics;
using FormKit.Diagnostics;
using FormKit.Jobs.Storage;
using Microsoft.Extensions.Logging;

namespace FormKit.Jobs.Running;

/// <summary>Makes one attempt at a claimed job and turns whatever happens into a report. It never throws.</summary>
internal sealed partial class AttemptRunner(TimeProvider time, Telemetry telemetry, FormKitLogger<JobWorker> logger)
{
    /// <summary>
    /// A job that takes its process down is never reported as failed, so its lost leases are what ends it.
    /// </summary>
    public const int MaxLostLeases = 10;

    private static readonly JobResult Interrupted =
        JobResult.Postpone(TimeSpan.Zero, "The host shut down during this attempt, which used no retry.");

    private static readonly JobResult Poisonous =
        JobResult.GiveUp($"{MaxLostLeases} workers in turn stopped without warning while they held this job.");

    public async Task<JobReport> RunAsync(JobKind kind, Job job, CancellationToken shutdown)
    {
        DateTimeOffset startedAt = time.GetUtcNow();
        long start = time.GetTimestamp();
        using Activity? activity = Telemetry.StartJob(job.Kind, job.Lane, job.Id, job.TraceParent);
        JobResult result;
        try
        {
            result =
                job.LostLeases >= MaxLostLeases ? Poisonous : await kind.RunAsync(job, shutdown).ConfigureAwait(false);
        }
        catch (Exception) when (shutdown.IsCancellationRequested)
        {
            result = Interrupted;
        }
        catch (Exception exception)
        {
            LogThrew(logger, exception, job.Kind, job.Id);
            result = JobResult.Retry($"{exception.GetType().Name}: {exception.Message}");
        }

        var attempt = new JobAttempt
        {
            StartedAt = startedAt,
            Duration = time.GetElapsedTime(start),
            Succeeded = result.Outcome == JobOutcome.Success,
            Status = result.Status,
            Response = LogText.Clean(result.Response),
            Error = LogText.Clean(result.Error),
        };
        telemetry.Attempted(activity, job.Kind, result.Outcome.ToString(), attempt.Succeeded, attempt.Duration);
        return attempt.Succeeded
            ? new JobReport { Job = job, State = JobState.Succeeded, Attempt = attempt }
            : ReportSetback(kind, job, result, attempt);
    }

    private JobReport ReportSetback(JobKind kind, Job job, JobResult result, JobAttempt attempt)
    {
        TimeSpan? scheduled = result.Outcome switch
        {
            JobOutcome.Retry => kind.ScheduleFor(job).WaitAfter(job.Failures),
            JobOutcome.Postpone => TimeSpan.Zero,
            _ => null,
        };
        if (scheduled is not { } wait)
        {
            LogDead(logger, job.Kind, job.Id, job.Lane, job.Failures + 1, result.Status);
            return new JobReport { Job = job, State = JobState.Dead, Failed = true, Attempt = attempt };
        }

        DateTimeOffset dueAt = time.GetUtcNow().AddTicks(
            Math.Clamp(result.Wait.Ticks, wait.Ticks, RetrySchedule.MaxWait.Ticks));
        bool failed = result.Outcome == JobOutcome.Retry;
        if (failed)
        {
            LogRetrying(logger, job.Kind, job.Id, job.Lane, result.Status, dueAt);
        }

        return new JobReport { Job = job, State = JobState.Pending, DueAt = dueAt, Failed = failed, Attempt = attempt };
    }

    [LoggerMessage(LogLevel.Error, "The handler of {Kind} job {JobId} threw.")]
    private static partial void LogThrew(ILogger logger, Exception exception, string kind, long jobId);

    [LoggerMessage(
        LogLevel.Information,
        "{Kind} job {JobId} in lane '{Lane}' failed (status {Status}); next at {DueAt:O}.")]
    private static partial void LogRetrying(
        ILogger logger,
        string kind,
        long jobId,
        string lane,
        int? status,
        DateTimeOffset dueAt);

    [LoggerMessage(
        LogLevel.Warning,
        "{Kind} job {JobId} in lane '{Lane}' is dead after {Failures} failures (status {Status}). It can be replayed.")]
    private static partial void LogDead(
        ILogger logger,
        string kind,
        long jobId,
        string lane,
        int failures,
        int? status);
}
