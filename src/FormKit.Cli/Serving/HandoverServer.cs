using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;

namespace FormKit.Cli.Serving;

/// <summary>A server with no socket, which runs the requests that another hands to it.</summary>
internal sealed class HandoverServer : IServer
{
    private readonly TaskCompletionSource _idle = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private Func<IFeatureCollection, Task>? _handle;
    private int _running;

    public HandoverServer(IServerAddressesFeature? addresses)
    {
        Features.Set(addresses);
    }

    public IFeatureCollection Features { get; } = new FeatureCollection();

    /// <summary>Null once it is stopping.</summary>
    public Task? TryHandle(IFeatureCollection request)
    {
        Func<IFeatureCollection, Task>? handle;
        lock (_gate)
        {
            handle = _handle;
            _running += handle is null ? 0 : 1;
        }

        return handle?.Invoke(new FeatureCollection(request));
    }

    public Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
        where TContext : notnull
    {
        _handle = request => RunAsync(application, request);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _handle = null;
            SignalIfIdle();
        }

        await _idle.Task.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _idle.TrySetResult();

    private async Task RunAsync<TContext>(IHttpApplication<TContext> application, IFeatureCollection request)
        where TContext : notnull
    {
        TContext context = application.CreateContext(request);

        // Callbacks run last to first, so the context outlives those that the request adds.
        request.GetRequiredFeature<IHttpResponseFeature>().OnCompleted(
            _ =>
            {
                application.DisposeContext(context, null);
                lock (_gate)
                {
                    _running--;
                    SignalIfIdle();
                }

                return Task.CompletedTask;
            },
            this);
        await application.ProcessRequestAsync(context);
    }

    private void SignalIfIdle()
    {
        if (_handle is null && _running == 0)
        {
            _idle.TrySetResult();
        }
    }
}
