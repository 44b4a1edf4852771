using FormKit.Jobs;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Tests.Submissions;

namespace FormKit.Tests.Jobs;

public class LongLockTests
{
    [Test]
    public async Task A_job_that_holds_the_store_past_its_own_lease_runs_once()
    {
        var locked = new TaskCompletionSource<StoreTransaction>(TaskCreationOptions.RunContinuationsAsynchronously);
        var finish = new TaskCompletionSource();
        int runs = 0;
        using var database = new TestDatabase(StoreKind.Sqlite);
        RecordStore? store = null;
        await using var host = new FormHost(database, kit => kit.AddJobHandler("import", async (_, token) =>
        {
            if (Interlocked.Increment(ref runs) == 1)
            {
                locked.SetResult(await store!.BeginAsync(new TransactionRequest(), token));
            }

            await finish.Task;
            return JobResult.Success;
        }));
        store = host.Get<RecordStore>();
        await host.Get<RecordRepository>().CommitAsync(new ChangeSet().Enqueue(new NewJob { Kind = "import" }));
        Task<DrainResult> drain = host.Get<JobWorker>().DrainAsync();

        // Each pass lets a renewal be queued behind the lock and then go stale, until the worker has claimed its own
        // job.
        await using (await locked.Task)
        {
            for (int second = 0; second < 300; second++)
            {
                host.Clock.Advance(TimeSpan.FromSeconds(1));
                await store.Jobs.ListAsync(new JobQuery());
            }
        }

        await Eventually.TrueAsync(async () =>
            (await store.Jobs.ListAsync(new JobQuery())).Items.Single().DueAt > host.Clock.GetUtcNow());
        finish.SetResult();

        Assert.That(((await drain.WaitAsync(Eventually.Patience)).Succeeded, runs), Is.EqualTo((1, 1)));
    }
}
