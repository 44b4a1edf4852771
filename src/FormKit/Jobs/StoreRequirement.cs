using Microsoft.Extensions.Hosting;

namespace FormKit.Jobs;

/// <summary>Stops a host as it starts if it declares what needs a store, and has none.</summary>
internal sealed class StoreRequirement(JobQueue queue) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => Task.FromResult(queue.Store);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
