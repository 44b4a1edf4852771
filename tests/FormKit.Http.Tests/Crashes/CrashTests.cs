using System.Collections.Concurrent;
using FormKit.Jobs;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Http.Tests.Crashes;

public sealed class CrashTests
{
    /// <summary>How many submits each host has under way, and so may be killed in the middle of.</summary>
    private const int Window = 32;

    [Test]
    public async Task A_host_that_is_killed_between_commit_and_delivery_delivers_at_its_next_start()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        var receiver = new FlakyReceiver(server, failing: 0, seed: 0);
        string id;
        await using (var killed = new ChildHost(StoreKind.Sqlite, database, receiver, delivers: false))
        {
            killed.Submit(7);
            (_, id) = await killed.AcknowledgedAsync();
        }

        Assert.That(server.Requests, Is.Empty);
        await using var next = new ChildHost(StoreKind.Sqlite, database, receiver);

        await Eventually.TrueAsync(() => !receiver.Accepted.IsEmpty);
        Assert.That(receiver.Accepted.Select(one => (one.Number, one.Id)), Is.EqualTo([(7, id)]));
    }

    [TestCase(StoreKind.Sqlite, 1)]
    [TestCase(StoreKind.Postgres, 3)]
    public Task Every_acknowledged_submission_arrives_though_hosts_are_killed(StoreKind kind, int hosts) =>
        RunAsync(kind, hosts, submits: 600, meanLife: 150, seed: 5);

    [Explicit("It takes about a minute. docs/performance.md gives the command and the results.")]
    [TestCase(StoreKind.Sqlite, 1)]
    [TestCase(StoreKind.Postgres, 3)]
    public Task Ten_thousand_submissions_arrive_though_hosts_are_killed(StoreKind kind, int hosts) =>
        RunAsync(kind, hosts, submits: 10_000, meanLife: 500, seed: Environment.TickCount);

    private static async Task RunAsync(StoreKind kind, int hosts, int submits, int meanLife, int seed)
    {
        using var database = new TestDatabase(kind);
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        var receiver = new FlakyReceiver(server, failing: 0.2, seed);
        var unsent = new ConcurrentQueue<int>(Enumerable.Range(0, submits));
        var acknowledged = new ConcurrentDictionary<int, string>();

        int[] kills = await Task.WhenAll(Enumerable.Range(0, hosts).Select(async host =>
        {
            var random = new Random(seed + host);
            int killed = 0;
            for (; !unsent.IsEmpty; killed++)
            {
                await using var child = new ChildHost(kind, database, receiver);
                int accepted = receiver.Accepted.Count;
                int life = random.Next(1, 2 * meanLife);
                await FeedAsync(
                    child,
                    unsent,
                    acknowledged,
                    count => count >= life && receiver.Accepted.Count > accepted);
            }

            return killed;
        }));
        await using (new ChildHost(kind, database, receiver))
        {
            await WaitUntilAllSucceededAsync(database, submits);
        }

        // A submit that was cut off is repeated under its idempotency key, so each number has one submission and event.
        Assert.That(acknowledged, Has.Count.EqualTo(submits));
        Assert.That(
            receiver.Accepted.Distinct().Select(one => (one.Number, one.Id)).Order(),
            Is.EqualTo(acknowledged.Select(one => (one.Key, one.Value)).Order()));
        await TestContext.Out.WriteLineAsync(
            $"{kind}, seed {seed}: {submits} acknowledged and arrived, {kills.Sum()} kills, " +
            $"{server.Requests.Count} requests, {receiver.Accepted.Count - submits} duplicates.");
    }

    /// <summary>Keeps a host busy until it is time to kill it, and puts back what it has not acknowledged.</summary>
    private static async Task FeedAsync(
        ChildHost child,
        ConcurrentQueue<int> unsent,
        ConcurrentDictionary<int, string> acknowledged,
        Func<int, bool> isTime)
    {
        HashSet<int> open = [];
        for (int count = 0; !isTime(count); count++)
        {
            while (open.Count < Window && unsent.TryDequeue(out int next))
            {
                open.Add(next);
                child.Submit(next);
            }

            if (open.Count == 0)
            {
                break;
            }

            (int number, string id) = await child.AcknowledgedAsync();
            open.Remove(number);
            acknowledged[number] = id;
        }

        open.ToList().ForEach(unsent.Enqueue);
    }

    private static async Task WaitUntilAllSucceededAsync(TestDatabase database, int submits)
    {
        FormKitBuilder kit = new ServiceCollection().AddFormKit();
        database.Use(kit);
        await using ServiceProvider observer = kit.Services.BuildServiceProvider();
        WebhookLog log = observer.GetRequiredService<WebhookLog>();
        var succeeded = new DeliveryQuery { State = JobState.Succeeded, PerPage = 1 };

        await Eventually.TrueAsync(async () => (await log.ListAsync(succeeded)).Total >= submits);
        Assert.That((await log.ListAsync()).Total, Is.EqualTo(submits));
    }
}
