using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FormKit.Diagnostics;

/// <summary>
/// Builds a service as the host starts, so that a mistake in its declarations stops it then, not later.
/// </summary>
internal sealed class StartupCheck<TService>(IServiceProvider services) : IHostedService
    where TService : notnull
{
    public Task StartAsync(CancellationToken cancellationToken) =>
        Task.FromResult(services.GetRequiredService<TService>());

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
