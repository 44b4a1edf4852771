using Microsoft.Extensions.Hosting;

namespace FormKit.Cli.Serving;

/// <summary>Leaves Ctrl+C to the command, which stops its hosts in order.</summary>
internal sealed class QuietLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
