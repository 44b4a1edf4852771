using FormKit.Jobs;
using FormKit.Jobs.Storage;
using static FormKit.Testing.Conformance.TrialHost;

namespace FormKit.Testing.Conformance;

internal static class LeaseChecks
{
    public static async Task A_job_returns_as_it_was_committed(Trial trial)
    {
        byte[] payload = [.. Enumerable.Range(0, 100_000).Select(n => (byte)n)];
        await trial.Start()
            .EnqueueAsync(
                new NewJob
                {
                    Kind = Kind,
                    Subject = "é",
                    Type = "t",
                    MessageId = "m",
                    ContentType = "c",
                    Payload = payload,
                },
                new NewJob { Kind = Kind, TraceParent = "p" });

        IReadOnlyList<Job> jobs = await trial.Start().ClaimAsync();

        Job job = jobs[0];
        Expect.Equal(
            (Kind, "", "é", "t", "m", "c"),
            (job.Kind, job.Lane, job.Subject, job.Type, job.MessageId, job.ContentType));
        Expect.Equal(
            (JobState.Running, 1, trial.Now, trial.Now + Lease), (job.State, job.Token, job.CreatedAt, job.DueAt));
        Expect.True(job.Payload.Span.SequenceEqual(payload));
        Expect.True(
            jobs[1] is { Payload.IsEmpty: true, Subject: null, Type: null, FinishedAt: null, TraceParent: "p" });
    }

    public static async Task Due_jobs_are_claimed_by_lane_then_due_time_then_id(Trial trial)
    {
        TrialHost host = trial.Start();
        await host.EnqueueAsync(
            new NewJob { Kind = Kind, Type = "a", Delay = TimeSpan.FromSeconds(2) },
            new NewJob { Kind = Kind, Type = "b", Delay = TimeSpan.FromSeconds(1) },
            new NewJob { Kind = Kind, Type = "c", Delay = TimeSpan.FromSeconds(1) },
            new NewJob { Kind = Kind, Type = "d", Delay = TimeSpan.MaxValue },
            new NewJob { Kind = Kind, Type = "e", Lane = "x" },
            new NewJob { Kind = "zoo", Type = "f" });

        Expect.Sequence(
            [(Kind, "", trial.Now.AddSeconds(1)), (Kind, "x", trial.Now), ("zoo", "", trial.Now)],
            (await host.Jobs.GetLanesAsync()).Select(lane => (lane.Kind, lane.Name, lane.DueAt)).Order());
        Expect.Are("", await host.ClaimAsync());
        trial.Now += TimeSpan.FromSeconds(2);
        Expect.Are("b", await host.ClaimAsync(limit: 1));
        Expect.Are("ca", await host.ClaimAsync());
        IReadOnlyList<Job> both = await host.Jobs.ClaimAsync(
        [
            new JobClaim { Kind = Kind, Lane = "x", Limit = 9, Lease = Lease },
            new JobClaim { Kind = "zoo", Limit = 9, Lease = Lease },
        ]);
        Expect.Are("ef", both.OrderBy(job => job.Id));
    }

    public static async Task A_late_worker_cannot_overwrite_its_successor(Trial trial)
    {
        TrialHost host = trial.Start();
        await host.EnqueueAsync(new NewJob { Kind = Kind });
        Job first = (await host.ClaimAsync())[0];
        trial.Now += Lease;
        Job second = (await host.ClaimAsync())[0];
        var attempt = new JobAttempt
        {
            StartedAt = trial.Now,
            Duration = TimeSpan.FromMicroseconds(5),
            Status = 200,
            Succeeded = true,
        };
        JobReport[] reports =
        [
            new() { Job = second, State = JobState.Succeeded, Attempt = attempt },
            new() { Job = first, State = JobState.Dead,
                Attempt = new JobAttempt { StartedAt = trial.Now, Response = "r", Error = "e" } },
        ];

        Expect.Equal((2, 1), (second.Token, second.LostLeases));
        Expect.Equal(false, await host.FinishAsync(first));
        Expect.Sequence([true, false], await host.Jobs.ReportAsync(reports));
        Expect.Sequence([false, false], await host.Jobs.ReportAsync(reports));

        Job stored = await host.ReadAsync(first);
        Expect.Equal((JobState.Succeeded, null, trial.Now), (stored.State, stored.DueAt, stored.FinishedAt));
        Expect.Sequence(
            [(trial.Now, TimeSpan.Zero, false, null, "r", "e"), (trial.Now, attempt.Duration, true, 200, null, null)],
            (await host.Jobs.GetAttemptsAsync(first.Id))
                .Select(one => (one.StartedAt, one.Duration, one.Succeeded, one.Status, one.Response, one.Error)));
    }

    public static async Task Reports_of_one_job_apply_in_order(Trial trial)
    {
        TrialHost host = trial.Start();
        await host.EnqueueAsync(new NewJob { Kind = Kind });
        Job job = (await host.ClaimAsync())[0];

        IReadOnlyList<bool> changed = await host.Jobs.ReportAsync(
        [
            new JobReport { Job = job, State = JobState.Running, DueAt = trial.Now.AddHours(1) },
            new JobReport { Job = job, State = JobState.Pending, DueAt = trial.Now.AddHours(2), Failed = true },
            new JobReport { Job = job, State = JobState.Succeeded },
        ]);

        Job stored = await host.ReadAsync(job);
        Expect.Sequence([true, true, false], changed);
        Expect.Equal((JobState.Pending, trial.Now.AddHours(2), 1), (stored.State, stored.DueAt, stored.Failures));
    }

    public static async Task A_job_in_order_waits_for_earlier_ones_of_its_subject(Trial trial)
    {
        TrialHost host = trial.Start();
        await host.EnqueueAsync(
            Ordered("a", "s"), Ordered("b", "s"), Ordered("c", "s"), Ordered("d", "s"), Ordered("x", "t"));
        await host.EnqueueAsync(new NewJob { Kind = Kind, Lane = "other", Type = "y", Subject = "s", InOrder = true });

        IReadOnlyList<Job> first = await host.ClaimAsync();
        Expect.Are("ax", first);
        Expect.Are("y", await host.ClaimAsync(lane: "other"));
        Expect.Are("", await host.ClaimAsync());
        Expect.True((await host.Jobs.GetLanesAsync()).All(lane => lane.DueAt == trial.Now + Lease));

        await host.FinishAsync(first[0], JobState.Dead);
        IReadOnlyList<Job> second = await host.ClaimAsync();
        Expect.Are("b", second);
        await host.Jobs.DeleteAsync(new JobDeletion { Filter = new JobFilter { Id = second[0].Id } });
        IReadOnlyList<Job> third = await host.ClaimAsync();
        Expect.Are("c", third);

        await host.Jobs.ReplayAsync(new JobFilter { State = JobState.Dead });
        await host.FinishAsync(third[0]);
        IReadOnlyList<Job> replayed = await host.ClaimAsync();
        Expect.Are("a", replayed);
        await host.FinishAsync(replayed[0]);
        Expect.Are("d", await host.ClaimAsync());

        static NewJob Ordered(string type, string subject) =>
            new() { Kind = Kind, Type = type, Subject = subject, InOrder = true };
    }

    public static async Task A_commit_wakes_the_workers(Trial trial)
    {
        TrialHost host = trial.Start();
        int signals = 0;
        host.Jobs.JobsAvailable += (_, _) => Interlocked.Increment(ref signals);

        await host.EnqueueAsync(new NewJob { Kind = Kind });

        await Expect.EventuallyAsync(() => Task.FromResult(Volatile.Read(ref signals) > 0));
    }
}
