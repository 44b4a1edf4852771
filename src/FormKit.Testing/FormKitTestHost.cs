using FormKit.Jobs;
using FormKit.Submissions;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Testing;

/// <summary>
/// A whole FormKit for a test: a store in memory, recorded webhooks, and jobs that run only when asked.
/// </summary>
public sealed class FormKitTestHost : IAsyncDisposable
{
    private readonly ServiceProvider _services;

    /// <summary>Makes a host.</summary>
    /// <param name="configure">Adds flows, rules and webhooks, and through its <c>Services</c> what they need.</param>
    /// <param name="clock">The time. The default is the system's.</param>
    public FormKitTestHost(Action<FormKitBuilder>? configure = null, TimeProvider? clock = null)
    {
        FormKitBuilder builder = new ServiceCollection()
            .AddSingleton(clock ?? TimeProvider.System)
            .AddFormKit()
            .UseInMemoryStore()
            .UseRecordingTransport();
        configure?.Invoke(builder);
        _services = builder.Services.BuildServiceProvider(validateScopes: true);
    }

    /// <summary>All the host's services.</summary>
    public IServiceProvider Services => _services;

    /// <summary>Submits and edits.</summary>
    public FormService Forms => _services.GetRequiredService<FormService>();

    /// <summary>The webhooks that have been sent, and the replies to give.</summary>
    public RecordingTransport Webhooks => _services.GetRequiredService<RecordingTransport>();

    /// <summary>Runs the jobs that are due: webhooks, emails and consumers.</summary>
    /// <param name="cancellationToken">Stops the work.</param>
    public Task<DrainResult> DrainAsync(CancellationToken cancellationToken = default) =>
        _services.GetRequiredService<JobWorker>().DrainAsync(cancellationToken);

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => _services.DisposeAsync();
}
