using Microsoft.Extensions.Options;

namespace FormKit.Jobs.Running;

/// <summary>Deletes finished jobs that are past their time, in batches small enough for submits to pass between.</summary>
internal sealed class JobRetention(IOptions<JobOptions> options, TimeProvider time, JobStore? store = null) : Chore
{
    private const int BatchSize = 500;

    public override TimeSpan Interval => TimeSpan.FromMinutes(10);

    public override async Task RunAsync(CancellationToken cancellationToken)
    {
        await DeleteAsync(JobState.Succeeded, options.Value.KeepSucceeded, cancellationToken).ConfigureAwait(false);
        await DeleteAsync(JobState.Dead, options.Value.KeepDead, cancellationToken).ConfigureAwait(false);
    }

    private async Task DeleteAsync(JobState state, TimeSpan? keep, CancellationToken cancellationToken)
    {
        DateTimeOffset now = time.GetUtcNow();
        if (store is null || keep is null || keep > now - DateTimeOffset.UnixEpoch)
        {
            return;
        }

        var deletion = new JobDeletion
        {
            Filter = new JobFilter { State = state, FinishedBefore = now - keep },
            Limit = BatchSize,
        };
        while (await store.DeleteAsync(deletion, cancellationToken).ConfigureAwait(false) == BatchSize)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
    }
}
