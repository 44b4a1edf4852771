namespace FormKit.Jobs.Running;

internal sealed class DelegateJobHandler(Func<Job, CancellationToken, Task<JobResult>> run) : JobHandler
{
    public override Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken) =>
        run(job, cancellationToken);
}
