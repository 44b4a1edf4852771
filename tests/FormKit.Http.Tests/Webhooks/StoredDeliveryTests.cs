using System.Data.Common;
using System.Text;
using FormKit.Events;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using Microsoft.AspNetCore.Http;

namespace FormKit.Http.Tests.Webhooks;

/// <summary>What rests on the database as much as on the worker, with real HTTP between.</summary>
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public sealed class StoredDeliveryTests(StoreKind kind)
{
    private TestDatabase _database = null!;
    private LoopbackServer _server = null!;

    [SetUp]
    public async Task StartAsync()
    {
        _server = await LoopbackServer.StartAsync();
        _database = new TestDatabase(kind);
    }

    [TearDown]
    public async Task StopAsync()
    {
        await _server.DisposeAsync();
        _database?.Dispose();
    }

    [Test]
    public async Task A_binary_reply_counts_as_delivered_and_is_logged_as_clean_text()
    {
        _server.Reply = (_, response) => response.Body.WriteAsync(new byte[] { 0x00, 0xFF }).AsTask();
        await using HttpHost host = StartHost();
        await host.PublishAsync();

        await host.DrainAsync();
        await host.DrainAsync(TimeSpan.FromDays(1));

        Assert.That(_server.Requests, Has.Count.EqualTo(1));
        Assert.That((await host.LoggedAsync()).Attempts.Single().Response, Is.EqualTo("\uFFFD\uFFFD"));
    }

    [Test]
    public async Task A_worker_that_reports_after_its_lease_expired_cannot_overwrite_its_successor()
    {
        var release = new TaskCompletionSource();
        _server.Reply = (request, response) =>
        {
            response.StatusCode = request.Number == 1 ? 500 : 200;
            return request.Number == 1 ? release.Task : Task.CompletedTask;
        };
        await using HttpHost a = StartHost(), b = StartHost();
        string id = await a.PublishAsync();
        Task late = a.DrainAsync();
        await _server.NextAsync();

        await b.DrainAsync(TimeSpan.FromMinutes(1));
        release.SetResult();
        await late;

        (WebhookDelivery delivery, IReadOnlyList<JobAttempt> attempts) = await b.LoggedAsync();
        Assert.That(_server.Requests.Select(request => request.Headers["webhook-id"]), Is.EqualTo([id, id]));
        Assert.That((delivery.State, delivery.Failures), Is.EqualTo((JobState.Succeeded, 0)));
        Assert.That(attempts.Select(one => one.Status), Is.EqualTo([500, 200]));
    }

    [Test]
    public async Task Three_events_about_one_subject_outlast_a_410_and_a_restart_and_arrive_in_order()
    {
        _server.ReplyWith(StatusCodes.Status410Gone);
        List<string> ids = [];
        await using (HttpHost before = StartHost())
        {
            while (ids.Count < 3)
            {
                ids.Add(
                    await before.Get<EventPublisher>()
                        .PublishAsync(new NewEvent { Type = "cat.fed", Subject = "tom" }));
            }

            await before.DrainAsync();
        }

        _server.ReplyWith(200);
        await using HttpHost after = StartHost();
        Assert.That((await after.DrainAsync()).Succeeded, Is.Zero);
        await after.Get<WebhookEndpoints>().EnableAsync("crm");
        await after.DrainAsync();

        Assert.That(_server.Requests.Skip(1).Select(request => request.Headers["webhook-id"]), Is.EqualTo(ids));
    }

    [Test]
    public async Task A_result_that_could_not_be_stored_is_kept_until_it_can_be_and_nothing_is_sent_twice()
    {
        string table = kind == StoreKind.Sqlite ? "formkit_attempts" : "attempts";
        await using HttpHost host = StartHost();
        await host.PublishAsync();
        _database.Execute($"ALTER TABLE {table} RENAME TO out_of_reach");
        using var stop = new CancellationTokenSource();
        Task worker = host.Get<JobWorker>().RunAsync(stop.Token);

        await Assert.ThatAsync(() => host.DrainAsync(), Throws.Exception.With.Message.Contains("attempts"));
        _database.Execute($"ALTER TABLE out_of_reach RENAME TO {table}");

        await Eventually.TrueAsync(async () => (await host.LoggedAsync()).Delivery.State == JobState.Succeeded);
        await stop.CancelAsync();
        await worker;
        Assert.That(_server.Requests, Has.Count.EqualTo(1));
    }

    [Test]
    public async Task The_feed_does_not_pass_a_commit_that_finishes_late()
    {
        await using HttpHost host = StartHost();
        await host.Get<WebhookEndpoints>().ListAsync();
        await using DbConnection connection = _database.Connect();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        var changes = new ChangeSet { Transaction = transaction };
        string late = await host.Get<EventPublisher>().StageAsync(changes, new NewEvent { Type = "cat.fed" });
        await host.Get<RecordRepository>().CommitAsync(changes);

        // SQLite has one writer, so only on PostgreSQL can the second commit finish first.
        Task<string> second = host.PublishAsync();
        await (kind == StoreKind.Postgres ? second : Task.CompletedTask);
        ResultFeed<WebhookDelivery> feed = await host.Get<WebhookLog>().ReadFeedAsync(after: null);
        List<string> seen = [.. feed.Items.Select(one => one.EventId)];
        await transaction.CommitAsync();
        string[] expected = [late, await second];

        await Eventually.TrueAsync(async () =>
        {
            feed = await host.Get<WebhookLog>().ReadFeedAsync(feed.Cursor);
            seen.AddRange(feed.Items.Select(one => one.EventId));
            return seen.Count >= 2;
        });
        Assert.That(seen, Is.EquivalentTo(expected));
    }

    [Test]
    public async Task Two_hosts_that_receive_the_same_posts_at_once_store_each_once_and_forget_them_in_time()
    {
        await using HttpHost a = StartHost(), b = StartHost();
        static Task<ReceiveResult> PostAsync(HttpHost host, int version) =>
            host.Get<WebhookInbox>().ReceiveAsync("in", new IncomingWebhook
            {
                Body = Encoding.UTF8.GetBytes($$"""submissionID=1%00&rawRequest={"q1_n":"{{version}}"}"""),
                Headers = [new("Content-Type", "application/x-www-form-urlencoded")],
                Query = "token=t",
            });

        ReceiveResult[] results = await Task.WhenAll(
            Enumerable.Range(0, 24).Select(index => Task.Run(() => PostAsync(index % 2 == 0 ? a : b, index % 3))));

        Assert.That(results.Count(result => result.Status == ReceiveStatus.Accepted), Is.EqualTo(3));
        Assert.That((await b.Get<WebhookInbox>().ListAsync()).Total, Is.EqualTo(3));
        await a.DrainAsync(TimeSpan.FromDays(91));
        Assert.That((await PostAsync(a, 0)).Status, Is.EqualTo(ReceiveStatus.Accepted));
    }

    private HttpHost StartHost() => new(kit => _database.Use(kit
        .AddWebhook(HttpHost.EndpointAt(_server))
        .AddReceiver(new WebhookReceiver { Name = "in", Format = WebhookFormat.Jotform, Secret = "t" })));
}
