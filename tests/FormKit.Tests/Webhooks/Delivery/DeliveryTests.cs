using System.Collections.Concurrent;
using System.Text;
using FormKit.Jobs;
using FormKit.Testing;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace FormKit.Tests.Webhooks.Delivery;

public sealed class DeliveryTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly WebhookEndpoint Crm = Sample.Endpoint() with { Retry = new RetrySchedule(Minute) };

    [Test]
    public async Task A_retry_after_a_restart_has_the_same_id_and_bytes_and_a_fresh_signature()
    {
        var database = new InMemoryDatabase();
        await using var first = new QueueHost(kit => kit.AddWebhook(Crm), database);
        await using var second =
            new QueueHost(kit => kit.AddWebhook(Crm with { Mapping = new FieldMapping { Pick = [] } }), database);
        first.Transport.ReplyNextWith(500);
        await first.TellAsync(Sample.Moment());
        await first.DrainAsync();

        Assert.That((await second.DrainAsync(Minute / 2)).Succeeded, Is.Zero);
        await second.DrainAsync(Minute / 2);

        (WebhookRequest failed, WebhookRequest retried) =
            (first.Transport.Requests.Single(), second.Transport.Requests.Single());
        Assert.That((retried.Id(), retried.Text), Is.EqualTo((failed.Id(), failed.Text)));
        Assert.That(retried.Headers["webhook-timestamp"], Is.EqualTo("1767225660"));
        Assert.That(
            new WebhookVerifier(default, Sample.Secret) { Clock = second.Time }.Verify(retried.Arriving()).IsValid,
            Is.True);
    }

    [Test]
    public async Task One_submissions_events_keep_their_order_and_a_dead_one_lets_the_rest_go()
    {
        await using QueueHost host = SendingHost.With(Crm with { Frequency = WebhookFrequency.EveryStep });
        host.Transport.Reply = request => new WebhookResponse { Status = request.Text.Contains("poison") ? 400 : 200 };
        await host.TellAsync(
            Sample.Moment("""{"a":"poison"}""", SubmissionMomentKind.Step),
            Sample.Moment(kind: SubmissionMomentKind.SavePoint),
            Sample.Moment(),
            Sample.Moment(id: "another"));

        await host.DrainAsync();
        Assert.That(host.Transport.Requests, Has.Count.EqualTo(2), "Only the other submission passes the failing one.");
        await host.DrainAsync(Minute);

        Assert.That(
            host.Transport.Requests.Skip(2).Select(one => one.Type()),
            Is.EqualTo(["submission.step_completed", "submission.saved", "submission.finalized"]));
        Assert.That((await host.DeliveriesAsync())[0].State, Is.EqualTo(JobState.Dead));
    }

    [TestCase(10, 60)]
    [TestCase(600, 600)]
    [TestCase(999_999, 3600)]
    [TestCase(-5, 60)]
    public async Task Retry_After_is_honoured_within_bounds(int asked, int waited)
    {
        await using QueueHost host = SendingHost.With(Crm);
        host.Transport.Reply = _ => new WebhookResponse { Status = 429, RetryAfter = TimeSpan.FromSeconds(asked) };
        await host.SubmitAsync();

        await host.DrainAsync();

        Assert.That(
            (await host.DeliveriesAsync()).Single().NextAttemptAt,
            Is.EqualTo(QueueHost.Start.AddSeconds(waited)));
    }

    [Test]
    public async Task An_endpoint_that_hangs_with_ten_thousand_queued_does_not_delay_another()
    {
        var transport = new StallingTransport("crm");
        await using var host = new QueueHost(kit => kit
            .AddWebhook(Crm with { Flows = ["cats"] })
            .AddWebhook(Crm with { Name = "other", Flows = ["dogs"] })
            .Services.AddSingleton<WebhookTransport>(transport));
        await host.SubmitAsync(10_000);
        host.Run();
        await Eventually.TrueAsync(() => transport.Stalled.Count == Crm.MaxConcurrency);

        await host.SubmitAsync(50, "dogs");

        var delivered = new DeliveryQuery { Endpoint = "other", State = JobState.Succeeded };
        await Eventually.TrueAsync(async () => (await host.Get<WebhookLog>().ListAsync(delivered)).Total == 50);
        Assert.That(transport.Stalled, Has.Count.EqualTo(Crm.MaxConcurrency));
    }

    [Test]
    public async Task A_worker_that_reports_after_its_lease_expired_cannot_overwrite_its_successor()
    {
        var database = new InMemoryDatabase();
        var stalling = new StallingTransport("crm");
        await using var a =
            new QueueHost(kit => kit.AddWebhook(Crm).Services.AddSingleton<WebhookTransport>(stalling), database);
        await using var b = new QueueHost(kit => kit.AddWebhook(Crm), database);
        await a.SubmitAsync();
        Task late = a.DrainAsync();
        await Eventually.TrueAsync(() => stalling.Stalled.Count == 1);

        await b.DrainAsync(Minute);
        stalling.Reply.SetResult(new WebhookResponse { Status = 500 });
        await late;

        WebhookDelivery delivery = (await b.DeliveriesAsync()).Single();
        Assert.That(b.Transport.Requests.Single().Id(), Is.EqualTo(stalling.Stalled.Single().Id()));
        Assert.That((delivery.State, delivery.Failures), Is.EqualTo((JobState.Succeeded, 0)));
        Assert.That(
            (await b.Get<WebhookLog>().GetAttemptsAsync(delivery.Id)).Select(one => one.Status),
            Is.EqualTo([500, 200]));
    }

    [Test]
    public async Task A_reply_that_echoes_a_secret_is_logged_without_it()
    {
        await using QueueHost host = SendingHost.With(Crm with
        {
            Format = WebhookFormat.Jotform,
            Headers = new Dictionary<string, string> { ["Authorization"] = "Bearer hush-hush" },
        });
        host.Transport.Reply = request => new WebhookResponse
        {
            Status = 404,
            Body = Encoding.UTF8.GetBytes($"No {request.Url.PathAndQuery} for {request.Headers["Authorization"]}"),
        };
        await host.SubmitAsync();

        await host.DrainAsync();

        Assert.That(
            (await host.Get<WebhookLog>().GetAttemptsAsync(1)).Single().Response,
            Is.EqualTo("No /hook?token=(hidden) for (hidden)"));
    }

    [TestCase(true, "AddHttp()")]
    [TestCase(false, "FORMKIT_TEST_UNSET")]
    public async Task A_host_that_could_never_send_fails_to_start_but_can_still_queue(bool lacksTransport, string mend)
    {
        await using var host = new QueueHost(kit => _ = lacksTransport
            ? kit.AddWebhook(Crm).Services.RemoveAll<WebhookTransport>()
            : kit.AddWebhook(Crm with { Secret = "env:FORMKIT_TEST_UNSET" }).Services);
        BackgroundService worker = host.Get<IEnumerable<IHostedService>>().OfType<BackgroundService>().Single();

        await host.SubmitAsync();

        await Assert.ThatAsync(() => worker.StartAsync(default), Throws.Exception.With.Message.Contains(mend));
        Assert.That(await host.DeliveriesAsync(), Has.Length.EqualTo(1));
    }

    /// <summary>Holds one endpoint's requests until the test replies, and accepts all others.</summary>
    private sealed class StallingTransport(string endpoint) : WebhookTransport
    {
        public ConcurrentQueue<WebhookRequest> Stalled { get; } = new();

        public TaskCompletionSource<WebhookResponse> Reply { get; } = new();

        public override Task<WebhookResponse> SendAsync(WebhookRequest request, CancellationToken cancellationToken)
        {
            if (request.Endpoint != endpoint)
            {
                return Task.FromResult(new WebhookResponse { Status = 200 });
            }

            Stalled.Enqueue(request);
            return Reply.Task.WaitAsync(cancellationToken);
        }
    }
}
