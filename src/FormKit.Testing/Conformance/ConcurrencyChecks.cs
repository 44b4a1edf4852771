using FormKit.Jobs;
using FormKit.Records;
using FormKit.Records.Storage;
using static FormKit.Testing.Conformance.TrialHost;

namespace FormKit.Testing.Conformance;

internal static class ConcurrencyChecks
{
    private const int Writers = 8;

    private static readonly TableDefinition Counters =
        new("counter", new("name") { Unique = true }, new("count", PropertyType.Integer) { Index = true });

    public static async Task Hosts_that_start_together_lose_no_increment(Trial trial)
    {
        TrialHost[] hosts = [trial.Start(Counters), trial.Start(Counters), trial.Start(Counters)];

        await Together(hosts, async host =>
        {
            for (int i = 0; i < 10; i++)
            {
                Expect.True(
                    (await host.Records.UpsertAsync("counter", "c", new RecordValues().Increment("count"))).Succeeded);
            }

            return true;
        });

        Expect.Sequence(
            [Writers * 10L],
            (await hosts[0].Records.From("counter").ToListAsync(9)).Select(one => one.GetInt64("count")));
    }

    public static async Task One_racer_wins_a_unique_value_or_a_version_and_its_neighbours_commit(Trial trial)
    {
        TrialHost[] hosts = [trial.Start(Counters), trial.Start(Counters)];
        RecordId id = (await hosts[0].CreateAsync("counter", "{}")).Id;

        CommitResult[][] results = await Together(hosts, host => Task.WhenAll(
            host.Records.CreateAsync("counter", Values("{'name':'only'}")),
            host.Records.UpdateAsync("counter", id, Values("{'count':1}"), expectedVersion: 1),
            host.Records.CreateAsync("counter", Values("{}"))));

        Expect.Sequence(
            [1, 1, Writers], Enumerable.Range(0, 3).Select(write => results.Count(one => one[write].Succeeded)));
        Expect.Equal(Writers + 2, await hosts[1].Records.From("counter").CountAsync());
    }

    public static async Task Workers_share_the_queue_while_writers_fill_it(Trial trial)
    {
        const int Each = 15;
        TrialHost[] hosts = [trial.Start(), trial.Start()];
        int finished = 0;

        Task filling = Together(hosts, async host =>
        {
            for (int i = 0; i < Each; i++)
            {
                await host.EnqueueAsync(new NewJob { Kind = Kind, Subject = $"s{i % 3}", InOrder = true });
            }

            return true;
        });
        await Task.WhenAll(hosts.Concat(hosts).Select(host => Task.Run(() => Expect.EventuallyAsync(async () =>
        {
            foreach (Job job in await host.ClaimAsync(limit: 5))
            {
                Expect.Equal(1, job.Token);
                Expect.True(await host.FinishAsync(job));
                Interlocked.Increment(ref finished);
            }

            return Volatile.Read(ref finished) == Writers * Each;
        }))).Append(filling));

        Expect.Equal(0, (await hosts[0].Jobs.GetLanesAsync()).Count);
    }

    public static async Task A_transaction_that_is_not_committed_leaves_nothing(Trial trial)
    {
        TrialHost host = trial.Start(Counters);
        await host.Records.OpenAsync();

        await using (StoreTransaction transaction = await host.Store.BeginAsync(new TransactionRequest()))
        {
            await transaction.WriteAsync(
                new CommitWrites { Jobs = [new NewJob { Kind = Kind, Type = "a" }], Now = trial.Now });
            Expect.Equal(0, (await host.Jobs.GetLanesAsync()).Count);
        }

        await host.EnqueueAsync(new NewJob { Kind = Kind, Type = "b" });
        Expect.Are("b", await host.ClaimAsync());
    }

    public static async Task A_cancelled_call_writes_nothing(Trial trial)
    {
        TrialHost host = trial.Start(Counters);
        await host.Records.OpenAsync();
        var cancelled = new CancellationToken(canceled: true);

        await Expect.ThrowsAsync<OperationCanceledException>(
            () => host.Records.CreateAsync("counter", Values("{}"), cancelled));
        await Expect.ThrowsAsync<OperationCanceledException>(() => host.Records.From("counter").CountAsync(cancelled));
        await host.CreateAsync("counter", "{}");

        Expect.Equal(1, await host.Records.From("counter").CountAsync());
    }

    private static Task<T[]> Together<T>(TrialHost[] hosts, Func<TrialHost, Task<T>> work) =>
        Task.WhenAll(Enumerable.Range(0, Writers).Select(writer => Task.Run(() => work(hosts[writer % hosts.Length]))));
}
