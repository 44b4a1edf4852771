using System.Collections.Concurrent;
using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records;
using FormKit.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace FormKit.Tests.Jobs;

public sealed class JobWorkerTests
{
    private static readonly NewJob Work = new() { Kind = "work" };
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Test]
    public async Task A_drain_runs_what_is_due_and_what_that_queues()
    {
        await using var host = new QueueHost(kit => kit.AddJobHandler<Countdown>("work"));
        await host.EnqueueAsync(
            new NewJob { Kind = "work", Payload = new byte[3] },
            new NewJob { Kind = "work", Delay = Minute });

        Assert.That((await host.DrainAsync()).Succeeded, Is.EqualTo(4));
        Assert.That((await host.DrainAsync(Minute)).Succeeded, Is.EqualTo(1));
    }

    [Test]
    public async Task A_handler_that_throws_is_retried_on_its_schedule_until_the_job_is_dead()
    {
        await using var host = new QueueHost(kit => kit.AddJobHandler(
            "work",
            (_, _) => throw new InvalidOperationException("No\0 ink."),
            options => options.Retry = RetrySchedule.Doubling(Minute, retries: 2)));
        await host.EnqueueAsync(Work);

        for (int minute = 0; minute < 6; minute++)
        {
            await host.DrainAsync(minute == 0 ? default : Minute);
        }

        Job job = (await host.JobsAsync()).Single();
        IReadOnlyList<JobAttempt> attempts = await host.Get<JobQueue>().GetAttemptsAsync(job.Id);
        Assert.That((job.State, job.Failures), Is.EqualTo((JobState.Dead, 3)));
        Assert.That(attempts.Select(one => (one.StartedAt - QueueHost.Start).TotalMinutes), Is.EqualTo([0, 1, 3]));
        Assert.That(attempts[0].Error, Is.EqualTo("InvalidOperationException: No\uFFFD ink."));
    }

    [TestCase(JobOutcome.Success, JobState.Succeeded, 0, null)]
    [TestCase(JobOutcome.GiveUp, JobState.Dead, 1, null)]
    [TestCase(JobOutcome.Retry, JobState.Pending, 1, 60)]
    [TestCase(JobOutcome.Postpone, JobState.Pending, 0, 60)]
    public async Task The_result_decides_what_becomes_of_the_job(
        JobOutcome outcome,
        JobState state,
        int failures,
        double? wait)
    {
        await using var host = new QueueHost(kit =>
            kit.AddJobHandler("work", (_, _) => Task.FromResult(new JobResult { Outcome = outcome, Wait = Minute })));
        await host.EnqueueAsync(Work);

        await host.DrainAsync();

        Job job = (await host.JobsAsync()).Single();
        Assert.That(
            (job.State, job.Failures, (job.DueAt - QueueHost.Start)?.TotalSeconds),
            Is.EqualTo((state, failures, wait)));
    }

    [Test]
    public async Task A_commit_wakes_the_worker_without_the_clock_moving()
    {
        await using var host = new QueueHost(kit => kit.AddJobHandler<Countdown>("work"));
        host.Run();
        await host.DrainAsync();

        await host.EnqueueAsync(Work);

        await Eventually.TrueAsync(async () => await host.JobsAsync() is [{ State: JobState.Succeeded }]);
    }

    [Test]
    public async Task An_attempt_is_cancelled_at_its_time_limit()
    {
        var hanging = new Hanging();
        await using var host = new QueueHost(
            kit => kit.AddJobHandler("work", hanging.RunAsync, one => one.Timeout = TimeSpan.FromSeconds(2)));
        await host.EnqueueAsync(Work);
        Task<DrainResult> drain = host.DrainAsync();
        await Eventually.TrueAsync(() => hanging.Started == 1);

        host.Time.Advance(TimeSpan.FromSeconds(2));

        Assert.That((await drain).Retrying, Is.EqualTo(1));
        Assert.That(
            (await host.Get<JobQueue>().GetAttemptsAsync(1)).Single().Error,
            Is.EqualTo("Not done within 2 s."));
    }

    [Test]
    public async Task A_long_job_keeps_its_lease()
    {
        var hanging = new Hanging();
        await using var host = new QueueHost(kit => kit.AddJobHandler("work", hanging.RunAsync));
        await host.EnqueueAsync(Work);
        host.Run();
        await Eventually.TrueAsync(() => hanging.Started == 1);

        for (int step = 0; step < 5; step++)
        {
            host.Time.Advance(TimeSpan.FromSeconds(15));
            await Eventually.TrueAsync(
                async () => (await host.JobsAsync())[0].DueAt == host.Time.GetUtcNow().AddSeconds(30));
        }

        Assert.That(((await host.JobsAsync())[0].Token, hanging.Started), Is.EqualTo((1, 1)));
    }

    [Test]
    public async Task A_lane_and_the_host_each_have_a_limit_and_stopping_hands_every_job_back()
    {
        Hanging narrow = new(), wide = new();
        await using var host = new QueueHost(kit => kit
            .ConfigureJobs(jobs => jobs.MaxConcurrency = 5)
            .AddJobHandler("narrow", narrow.RunAsync, one => (one.MaxConcurrency, one.Priority) = (2, 1))
            .AddJobHandler("work", wide.RunAsync));
        await host.EnqueueAsync(
            [.. Enumerable.Repeat(Work, 9), .. Enumerable.Repeat(new NewJob { Kind = "narrow" }, 9)]);
        host.Run();
        await Eventually.TrueAsync(() => narrow.Started + wide.Started >= 5);

        await host.StopAsync();

        Assert.That((narrow.Started, wide.Started), Is.EqualTo((2, 3)));
        Assert.That(
            (await host.JobsAsync()).Select(job => (job.State, job.Failures)),
            Is.All.EqualTo((JobState.Pending, 0)));
    }

    [Test]
    public async Task Higher_priority_goes_first_and_equal_lanes_take_turns()
    {
        ConcurrentQueue<string> ran = new();
        Task<JobResult> Note(Job job, CancellationToken cancellationToken)
        {
            ran.Enqueue(job.Lane);
            return Task.FromResult(JobResult.Success);
        }

        await using var host = new QueueHost(kit => kit
            .ConfigureJobs(jobs => jobs.MaxConcurrency = 1)
            .AddJobHandler("work", Note)
            .AddJobHandler("urgent", Note, one => one.Priority = 1));
        await host.EnqueueAsync(
            "aabb!!".Select(lane => new NewJob { Kind = lane == '!' ? "urgent" : "work", Lane = $"{lane}" }));

        await host.DrainAsync();

        Assert.That(string.Concat(ran), Is.EqualTo("!!abab").Or.EqualTo("!!baba"));
    }

    [Test]
    public async Task A_kind_with_no_handler_is_left_for_a_host_that_has_one()
    {
        var database = new InMemoryDatabase();
        await using var without = new QueueHost(database: database);
        await using var with = new QueueHost(kit => kit.AddJobHandler<Countdown>("work"), database);
        await without.EnqueueAsync(Work);

        Assert.That((await without.DrainAsync()).Succeeded, Is.Zero);
        Assert.That((await with.DrainAsync()).Succeeded, Is.EqualTo(1));
    }

    [TestCase(9, JobState.Succeeded)]
    [TestCase(10, JobState.Dead)]
    public async Task A_job_that_keeps_taking_its_worker_down_is_given_up_on(int crashes, JobState state)
    {
        await using var host = new QueueHost(kit => kit.AddJobHandler<Countdown>("work"));
        await host.EnqueueAsync(Work);
        for (int crash = 0; crash < crashes; crash++)
        {
            await host.Get<JobStore>().ClaimAsync([new JobClaim { Kind = "work", Limit = 1, Lease = Minute }]);
            host.Time.Advance(Minute);
        }

        await host.DrainAsync();

        Assert.That((await host.JobsAsync()).Single().State, Is.EqualTo(state));
    }

    [Test]
    public async Task Finished_jobs_are_deleted_when_their_time_is_up_and_waiting_ones_never()
    {
        await using var host = new QueueHost(kit => kit
            .AddJobHandler<Countdown>("work")
            .AddJobHandler("doomed", (_, _) => Task.FromResult(JobResult.GiveUp("No."))));
        await host.EnqueueAsync(
            [new NewJob { Kind = "doomed" }, new NewJob { Kind = "unhandled" }, .. Enumerable.Repeat(Work, 600)]);
        await host.DrainAsync();

        await host.DrainAsync(TimeSpan.FromDays(29));
        Assert.That(await host.JobsAsync(), Has.Length.EqualTo(602));
        await host.DrainAsync(TimeSpan.FromDays(2));
        Assert.That((await host.JobsAsync()).Select(job => job.Kind), Is.EqualTo(["doomed", "unhandled"]));
        await host.DrainAsync(TimeSpan.FromDays(60));
        Assert.That((await host.JobsAsync()).Select(job => job.Kind), Is.EqualTo(["unhandled"]));
    }

    [Test]
    public async Task A_wrong_set_up_names_its_mend()
    {
        await using ServiceProvider storeless = new ServiceCollection().AddFormKit().Services.BuildServiceProvider();
        await using var host =
            new QueueHost(kit => kit.AddJobHandler<Countdown>("work", one => one.MaxConcurrency = 0));

        await Assert.ThatAsync(
            () => storeless.GetRequiredService<JobWorker>().DrainAsync(),
            Throws.InvalidOperationException.With.Message.Contains("UseSqlite"));
        await Assert.ThatAsync(
            () => host.DrainAsync(),
            Throws.TypeOf<OptionsValidationException>()
                .With.Message.Contains("'work': MaxConcurrency must be 1 or more"));
    }

    /// <summary>Queues one more job for each byte of its payload.</summary>
    private sealed class Countdown(RecordRepository records) : JobHandler
    {
        public override async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken)
        {
            if (!job.Payload.IsEmpty)
            {
                var next = new NewJob { Kind = job.Kind, Payload = job.Payload[1..] };
                await records.CommitAsync(new ChangeSet().Enqueue(next), cancellationToken);
            }

            return JobResult.Success;
        }
    }

    private sealed class Hanging
    {
        private int _started;

        public int Started => Volatile.Read(ref _started);

        public async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken)
        {
            Interlocked.Increment(ref _started);
            await Task.Delay(Timeout.Infinite, cancellationToken);
            return JobResult.GiveUp($"Job {job.Id} cannot get here.");
        }
    }
}
