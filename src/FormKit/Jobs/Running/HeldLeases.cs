using FormKit.Jobs.Storage;

namespace FormKit.Jobs.Running;

/// <summary>
/// The jobs that this worker has claimed and not yet reported on. A long wait for the store can outlast a lease, and
/// the worker then claims its own job again. It must carry on with the new token, not start the job a second time.
/// Only the loop calls it.
/// </summary>
internal sealed class HeldLeases
{
    private readonly Dictionary<long, (Job First, Job Latest)> _held = [];

    /// <summary>Notes a claim, and says whether the job is to be run.</summary>
    public bool TakeIfNew(Job job)
    {
        bool isOwn = _held.TryGetValue(job.Id, out (Job First, Job Latest) held) && held.Latest.Token + 1 == job.Token;
        _held[job.Id] = (isOwn ? held.First : job, job);
        return !isOwn;
    }

    public JobReport WithLatestToken(JobReport report) =>
        _held.TryGetValue(report.Job.Id, out (Job First, Job Latest) held)
        && held.First == report.Job
        && held.Latest != report.Job
            ? new JobReport
            {
                Job = held.Latest,
                State = report.State,
                DueAt = report.DueAt,
                Failed = report.Failed,
                Attempt = report.Attempt,
            }
            : report;

    /// <summary>Forgets a job once its last report is stored.</summary>
    public void Note(JobReport stored)
    {
        if (stored.State != JobState.Running && _held.GetValueOrDefault(stored.Job.Id).First == stored.Job)
        {
            _held.Remove(stored.Job.Id);
        }
    }
}
