using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace FormKit.Jobs.Running;

/// <summary>A kind of job that a <see cref="JobHandler"/> runs, in a scope of its own and under a time limit.</summary>
internal sealed class HandlerKind(string name, Func<IServiceProvider, JobHandler> resolve, IServiceProvider services)
    : JobKind
{
    private readonly TimeProvider _time = services.GetRequiredService<TimeProvider>();
    private readonly JobHandlerOptions _options =
        services.GetRequiredService<IOptionsMonitor<JobHandlerOptions>>().Get(name);

    public override string Name => name;

    public override LanePolicy PolicyFor(string lane, DateTimeOffset now) =>
        new(_options.MaxConcurrency) { Priority = _options.Priority };

    public override RetrySchedule ScheduleFor(Job job) => _options.Retry;

    public override async Task<JobResult> RunAsync(Job job, CancellationToken shutdown)
    {
        using var limit = new CancellationTokenSource(_options.Timeout, _time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, shutdown);
        AsyncServiceScope scope = services.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            try
            {
                return await resolve(scope.ServiceProvider).RunAsync(job, either.Token).ConfigureAwait(false)
                    ?? JobResult.Retry("The handler returned null. Return JobResult.Success when the job is done.");
            }
            catch (OperationCanceledException) when (limit.IsCancellationRequested)
            {
                return JobResult.Retry(
                    string.Create(CultureInfo.InvariantCulture, $"Not done within {_options.Timeout.TotalSeconds} s."));
            }
        }
    }
}
