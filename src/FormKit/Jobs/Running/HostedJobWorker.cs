using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace FormKit.Jobs.Running;

/// <summary>Runs the worker for as long as the host runs. A host that only validates has no store, and no worker.</summary>
internal sealed class HostedJobWorker(JobWorker worker, IOptions<JobOptions> options, JobStore? store = null)
    : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        store is not null && options.Value.RunInBackground ? worker.RunAsync(stoppingToken) : Task.CompletedTask;
}
