using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace FormKit.Jobs.Running;

/// <summary>
/// Runs the worker for as long as the host runs. A host that only validates has no store, and no worker.
/// </summary>
internal sealed class HostedJobWorker(
    JobWorker worker,
    IOptions<JobOptions> options,
    JobQueue queue) : BackgroundService
{
    private bool IsWanted => queue.HasStore && options.Value.RunInBackground;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        // A kind that is set up wrongly throws as it is made. That should fail the start, not stop the host later.
        if (IsWanted)
        {
            worker.ResolveKinds();
        }

        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        IsWanted ? worker.RunAsync(stoppingToken) : Task.CompletedTask;
}
