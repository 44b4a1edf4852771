using System.Diagnostics;
using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Webhooks;

/// <summary>
/// Claims from a lane that also holds a million finished and a million waiting jobs, against an empty one.
/// </summary>
internal sealed class BacklogComparison : Comparison
{
    private const string Kind = "work";
    private const int Backlog = 1_000_000;
    private const int FillBatch = 20_000;
    private const int ClaimSize = 16;
    private const int ClaimsPerRound = 500;

    public override string Name => "backlog";

    public override async Task<Measurement> RunAsync()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-backlog-");
        try
        {
            await using ServiceProvider full = Open(folder, "full.db"), empty = Open(folder, "empty.db");
            for (int filled = 0; filled < Backlog; filled += FillBatch)
            {
                await QueueAsync(full, FillBatch, TimeSpan.FromDays(1));
                await QueueAsync(full, FillBatch, TimeSpan.Zero);
                await WorkAsync(full.GetRequiredService<JobStore>(), FillBatch);
            }

            (double loaded, double idle) = await Rounds.MediansAsync(7, () => TimeAsync(full), () => TimeAsync(empty));
            return new Measurement(
                idle / loaded,
                new Dictionary<string, double> { ["backlog_us_per_claim"] = loaded, ["empty_us_per_claim"] = idle });
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static ServiceProvider Open(DirectoryInfo folder, string name) =>
        new ServiceCollection().AddFormKit().UseSqlite(Path.Combine(folder.FullName, name))
            .Services.BuildServiceProvider();

    private static Task<CommitResult> QueueAsync(ServiceProvider host, int count, TimeSpan delay)
    {
        var changes = new ChangeSet();
        for (int index = 0; index < count; index++)
        {
            changes.Enqueue(new NewJob { Kind = Kind, Delay = delay });
        }

        return host.GetRequiredService<RecordRepository>().CommitAsync(changes);
    }

    private static async Task<double> TimeAsync(ServiceProvider host)
    {
        await QueueAsync(host, ClaimSize * ClaimsPerRound, TimeSpan.Zero);
        JobStore store = host.GetRequiredService<JobStore>();

        TimeSpan claiming = TimeSpan.Zero;
        for (int claim = 0; claim < ClaimsPerRound; claim++)
        {
            claiming += await WorkAsync(store, ClaimSize);
        }

        return claiming.TotalMicroseconds / ClaimsPerRound;
    }

    /// <summary>One round of a worker: list the lanes, claim, report. Gives the time of the first two.</summary>
    private static async Task<TimeSpan> WorkAsync(JobStore store, int count)
    {
        long start = Stopwatch.GetTimestamp();
        JobLane lane = (await store.GetLanesAsync()).Single();
        IReadOnlyList<Job> jobs =
            await store.ClaimAsync([new JobClaim { Kind = lane.Kind, Limit = count, Lease = TimeSpan.FromMinutes(1) }]);
        TimeSpan claiming = Stopwatch.GetElapsedTime(start);
        if (jobs.Count != count)
        {
            throw new InvalidOperationException($"Claimed {jobs.Count} jobs, not {count}.");
        }

        await store.ReportAsync([.. jobs.Select(job => new JobReport { Job = job, State = JobState.Succeeded })]);
        return claiming;
    }
}
