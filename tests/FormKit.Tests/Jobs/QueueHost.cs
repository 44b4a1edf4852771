using FormKit.Jobs;
using FormKit.Records;
using FormKit.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Tests.Jobs;

/// <summary>A host with an in-memory store, a recording transport and a clock that the test moves.</summary>
internal sealed class QueueHost : IAsyncDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ServiceProvider _provider;
    private readonly CancellationTokenSource _stop = new();
    private Task _running = Task.CompletedTask;

    public QueueHost(Action<FormKitBuilder>? configure = null, InMemoryDatabase? database = null)
    {
        IServiceCollection services = new ServiceCollection().AddSingleton<TimeProvider>(Time);
        FormKitBuilder builder = services.AddFormKit()
            .UseInMemoryStore(database)
            .UseRecordingTransport(Transport)
            .ConfigureJobs(jobs => jobs.ShutdownGrace = TimeSpan.Zero);
        configure?.Invoke(builder);
        _provider =
            services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });
    }

    public FakeTimeProvider Time { get; } = new(Start);

    public RecordingTransport Transport { get; } = new();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public Task<CommitResult> CommitAsync(ChangeSet changes) => Get<RecordRepository>().CommitAsync(changes);

    public Task EnqueueAsync(params IEnumerable<NewJob> jobs) =>
        CommitAsync(jobs.Aggregate(new ChangeSet(), (changes, job) => changes.Enqueue(job)));

    /// <summary>Every job, oldest first.</summary>
    public async Task<Job[]> JobsAsync() =>
        [.. (await Get<JobQueue>().ListAsync(new JobQuery { PerPage = 1000 })).Items.Reverse()];

    public Task<DrainResult> DrainAsync(TimeSpan after = default)
    {
        Time.Advance(after);
        return Get<JobWorker>().DrainAsync().WaitAsync(Eventually.Patience);
    }

    public void Run() => _running = Get<JobWorker>().RunAsync(_stop.Token);

    public async Task StopAsync()
    {
        await _stop.CancelAsync();
        await _running.WaitAsync(Eventually.Patience);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await _provider.DisposeAsync();
        _stop.Dispose();
    }
}
