using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records.Storage;
using static FormKit.Testing.Conformance.TrialHost;

namespace FormKit.Testing.Conformance;

internal static class JobLogChecks
{
    public static async Task Jobs_are_listed_newest_first_by_any_filter(Trial trial)
    {
        TrialHost host = await SeedAsync(trial);

        ResultPage<Job> page = await host.Jobs.ListAsync(new JobQuery { Page = 2, PerPage = 3 });
        Expect.Are("a", page.Items);
        Expect.Equal(4, page.Total);
        Expect.Are("b", await ListAsync(host, new JobFilter { State = JobState.Dead }));
        Expect.Are("d", await ListAsync(host, new JobFilter { State = JobState.Pending }));
        Expect.Are("ca", await ListAsync(host, new JobFilter { Subject = "s", Kind = Kind, Lane = "" }));
        Expect.Are("c", await ListAsync(host, new JobFilter { Type = "c" }));
        Expect.Are("b", await ListAsync(host, new JobFilter { FinishedSince = trial.Now }));
        Expect.Are("a", await ListAsync(host, new JobFilter { FinishedBefore = trial.Now }));
        Expect.Are("", await ListAsync(host, new JobFilter { Subject = "s\0" }));
    }

    public static async Task A_replay_makes_due_every_matching_job_that_is_not_running(Trial trial)
    {
        TrialHost host = await SeedAsync(trial);

        Expect.Equal(2, await host.Jobs.ReplayAsync(new JobFilter { Lane = "" }));

        IReadOnlyList<Job> jobs = await host.ClaimAsync();
        Expect.Are("ab", jobs);
        Expect.True(jobs.All(job => job is { Failures: 0, Token: 2, FinishedAt: null }));
        await host.EnqueueAsync(Enumerable.Repeat(new NewJob { Kind = "many" }, 2100));
        Expect.Equal(2100, await host.Jobs.ReplayAsync(new JobFilter { Kind = "many" }));
    }

    public static async Task A_deletion_is_bounded_takes_the_log_and_frees_no_id(Trial trial)
    {
        TrialHost host = await SeedAsync(trial);
        IReadOnlyList<Job> jobs = await ListAsync(host, new JobFilter());
        var report = new JobReport
        {
            Job = jobs[1],
            State = JobState.Succeeded,
            Attempt = new JobAttempt
            {
                StartedAt = trial.Now
            },
        };
        await host.Jobs.ReportAsync([report]);

        Expect.Equal(3, await host.Jobs.DeleteAsync(new JobDeletion { Filter = new JobFilter(), Limit = 3 }));
        Expect.Equal(1, await host.Jobs.DeleteAsync(new JobDeletion { Filter = new JobFilter(), Limit = 3 }));
        Expect.Sequence([false], await host.Jobs.ReportAsync([report]));

        Expect.Equal(0, (await host.Jobs.GetAttemptsAsync(jobs[1].Id)).Count);
        await host.EnqueueAsync(new NewJob { Kind = Kind });
        Expect.True((await host.ClaimAsync())[0].Id > jobs[0].Id);
    }

    public static async Task The_feed_gives_each_job_once_across_restarts(Trial trial)
    {
        TrialHost host = await SeedAsync(trial);

        ResultFeed<Job> first = await host.Jobs.ReadFeedAsync(new JobFeedQuery { Lane = "", Limit = 2 });
        ResultFeed<Job> second =
            await trial.Start().Jobs.ReadFeedAsync(new JobFeedQuery { Lane = "", After = first.Cursor });
        ResultFeed<Job> third = await host.Jobs.ReadFeedAsync(new JobFeedQuery { Lane = "", After = second.Cursor });

        Expect.Are("ab", first.Items);
        Expect.Are("c", second.Items);
        Expect.Are("", third.Items);
        await Expect.ThrowsAsync<FormatException>(() => host.Jobs.ReadFeedAsync(new JobFeedQuery { After = "?" }));
    }

    public static async Task The_feed_skips_no_late_commit(Trial trial)
    {
        (TrialHost slow, TrialHost quick) = (trial.Start(), trial.Start());
        await slow.EnqueueAsync(new NewJob { Kind = Kind, Type = "a" });
        await quick.Records.OpenAsync();
        List<Job> seen = [];
        string? cursor = null;

        Task overtaking;
        await using (StoreTransaction transaction = await slow.Store.BeginAsync(new TransactionRequest()))
        {
            await transaction.WriteAsync(
                new CommitWrites { Jobs = [new NewJob { Kind = Kind, Type = "b" }], Now = trial.Now });

            // A store with one writer makes the second commit wait, and any other lets it overtake.
            overtaking = quick.EnqueueAsync(new NewJob { Kind = Kind, Type = "c" });
            await Task.WhenAny(overtaking, Task.Delay(200));
            await ReadAsync();
            await transaction.CommitAsync();
        }

        await overtaking;
        await Expect.EventuallyAsync(async () => await ReadAsync() >= 3);
        Expect.Are("abc", seen);

        async Task<int> ReadAsync()
        {
            ResultFeed<Job> feed = await quick.Jobs.ReadFeedAsync(new JobFeedQuery { After = cursor });
            cursor = feed.Cursor;
            seen.AddRange(feed.Items);
            return seen.Count;
        }
    }

    private static async Task<IReadOnlyList<Job>> ListAsync(TrialHost host, JobFilter filter) =>
        (await host.Jobs.ListAsync(new JobQuery { Filter = filter })).Items;

    /// <summary>Job a succeeded a second ago, b has just died, c is running, and d waits in another lane.</summary>
    private static async Task<TrialHost> SeedAsync(Trial trial)
    {
        TrialHost host = trial.Start();
        await host.EnqueueAsync(
            new NewJob { Kind = Kind, Type = "a", Subject = "s" },
            new NewJob { Kind = Kind, Type = "b" },
            new NewJob { Kind = Kind, Type = "c", Subject = "s" },
            new NewJob { Kind = Kind, Type = "d", Subject = "s", Lane = "x" });
        IReadOnlyList<Job> jobs = await host.ClaimAsync();
        await host.FinishAsync(jobs[0]);
        trial.Now += TimeSpan.FromSeconds(1);
        await host.FinishAsync(jobs[1], JobState.Dead);
        return host;
    }
}
