using FormKit.Jobs;
using FormKit.Webhooks.Receiving.Definitions;

namespace FormKit.Webhooks.Receiving.Jotform;

/// <summary>Runs one search for missed submissions. The job's lane is the receiver's name.</summary>
internal sealed class ReconcileHandler(GateSet gates, JotformChecks checks) : JobHandler
{
    public const string Kind = "formkit.reconcile";

    public static void Configure(JobHandlerOptions options)
    {
        options.MaxConcurrency = 1;
        options.Timeout = TimeSpan.FromHours(1);
        options.Retry = RetrySchedule.Doubling(TimeSpan.FromMinutes(1), retries: 3);
    }

    public override async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken)
    {
        if (gates.Find(job.Lane)?.Receiver is not { Api: not null, FormIds: not null } receiver)
        {
            return JobResult.GiveUp("The receiver no longer has an 'api' and 'formIds'.");
        }

        int found = await checks.ReconcileAsync(receiver, cancellationToken).ConfigureAwait(false);
        return new JobResult { Outcome = JobOutcome.Success, Response = $"Missed submissions found: {found}." };
    }
}
