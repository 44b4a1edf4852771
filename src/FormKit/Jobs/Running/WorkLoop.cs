using System.Collections.Concurrent;
using FormKit.Jobs.Storage;
using Microsoft.Extensions.Logging;

namespace FormKit.Jobs.Running;

/// <summary>
/// One run of the worker. It alone talks to the store, in rounds: report what has finished, see which lanes are due,
/// claim for those with room, sleep. What piles up during one round is a single batch in the next.
/// </summary>
internal sealed partial class WorkLoop : IDisposable
{
    // These three measure the store and the process, not the queue, and so go by the real clock.
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseAfterEmptyClaim = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan LastReportPatience = TimeSpan.FromSeconds(10);

    private readonly ConcurrentQueue<TaskCompletionSource<DrainResult>> _newWaiters = new();
    private readonly List<(TaskCompletionSource<DrainResult> Source, DrainResult Before)> _waiters = [];
    private readonly JobStore _store;
    private readonly Shift _shift;
    private readonly LaneSet _lanes;
    private readonly ReportWriter _reports;
    private readonly ILogger _logger;
    private int _emptyClaims;

    public WorkLoop(JobStore store, IReadOnlyDictionary<string, JobKind> kinds, Shift shift, ILogger logger)
    {
        _store = store;
        _shift = shift;
        _logger = logger;
        _lanes = new LaneSet(kinds, shift);
        _reports = new ReportWriter(store, shift, logger);
        store.JobsAvailable += OnJobsAvailable;
    }

    /// <summary>Completes after a round that began later and found nothing to do. It fails if the store does.</summary>
    public Task<DrainResult> WhenIdleAsync()
    {
        var source = new TaskCompletionSource<DrainResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        _newWaiters.Enqueue(source);
        _shift.Signal.Wake();
        return source.Task;
    }

    /// <summary>Works until <paramref name="stop"/> is cancelled, then hands back every job that it holds.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await WorkRoundAsync(stop).ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                break;
            }
            catch (Exception exception)
            {
                LogFault(_logger, exception);
                _waiters.ForEach(waiter => waiter.Source.SetException(exception));
                _waiters.Clear();
                await Task.Delay(PauseAfterFault, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        await WindDownAsync().ConfigureAwait(false);
    }

    public void Dispose()
    {
        _store.JobsAvailable -= OnJobsAvailable;
        _shift.Dispose();
    }

    private void OnJobsAvailable(object? sender, EventArgs arguments) => _shift.Signal.Wake();

    private async Task WorkRoundAsync(CancellationToken stop)
    {
        _shift.Signal.Reset();
        DateTimeOffset start = _shift.Time.GetUtcNow();
        while (_newWaiters.TryDequeue(out TaskCompletionSource<DrainResult>? waiter))
        {
            _waiters.Add((waiter, _reports.Totals));
        }

        _lanes.Tend();
        await _reports.FlushAsync().ConfigureAwait(false);
        IReadOnlyList<JobLane> stored = await _store.GetLanesAsync(stop).ConfigureAwait(false);
        (List<JobClaim> claims, DateTimeOffset nextLook) = await _lanes.PlanAsync(stored, stop).ConfigureAwait(false);
        if (claims.Count > 0)
        {
            await ClaimAsync(claims, stop).ConfigureAwait(false);
            return;
        }

        _lanes.Start([]);
        TimeSpan nap = _shift.Options.PollInterval;
        if (_lanes.HoldsJobs)
        {
            nap = TimeSpan.FromTicks(Math.Min(nap.Ticks, _shift.Options.Lease.Ticks / 6));
        }
        else if (!_reports.HasWork)
        {
            AnswerWaiters();
        }

        await _shift.Signal.WaitAsync(nextLook < start + nap ? nextLook : start + nap, stop).ConfigureAwait(false);
    }

    private async Task ClaimAsync(List<JobClaim> claims, CancellationToken stop)
    {
        // Cancelling a claim could leave jobs leased to nobody until their leases expire.
        IReadOnlyList<Job> jobs = await _store.ClaimAsync(claims, CancellationToken.None).ConfigureAwait(false);
        if (stop.IsCancellationRequested)
        {
            _lanes.Close();
        }

        _lanes.Start(jobs);

        // Due jobs that cannot be had are locked by another host, which needs a moment.
        _emptyClaims = jobs.Count == 0 ? _emptyClaims + 1 : 0;
        if (_emptyClaims > 2)
        {
            await Task.Delay(PauseAfterEmptyClaim, stop).ConfigureAwait(false);
        }
    }

    private void AnswerWaiters()
    {
        foreach ((TaskCompletionSource<DrainResult> source, DrainResult before) in _waiters)
        {
            DrainResult totals = _reports.Totals;
            source.SetResult(new DrainResult
            {
                Succeeded = totals.Succeeded - before.Succeeded,
                Retrying = totals.Retrying - before.Retrying,
                Dead = totals.Dead - before.Dead,
            });
        }

        _waiters.Clear();
    }

    private async Task WindDownAsync()
    {
        _lanes.Close();
        _shift.Abort.CancelAfter(_shift.Options.ShutdownGrace);
        bool last;
        do
        {
            _shift.Signal.Reset();
            last = !_lanes.HoldsJobs;
            _lanes.Tend();
            try
            {
                await _reports.FlushAsync().AsTask().WaitAsync(LastReportPatience).ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                LogUnreported(_logger, exception);
                await _shift.Abort.CancelAsync().ConfigureAwait(false);
                return;
            }

            if (!last)
            {
                DateTimeOffset renewal = _shift.Time.GetUtcNow() + (_shift.Options.Lease / 6);
                await _shift.Signal.WaitAsync(renewal, CancellationToken.None).ConfigureAwait(false);
            }
        }
        while (!last);
    }

    [LoggerMessage(LogLevel.Error, "The job worker could not reach its store, and will try again.")]
    private static partial void LogFault(ILogger logger, Exception exception);

    [LoggerMessage(
        LogLevel.Warning,
        "The job worker stopped without handing back its jobs. They run again when their leases expire.")]
    private static partial void LogUnreported(ILogger logger, Exception exception);
}
