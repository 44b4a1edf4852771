using FormKit.Jobs;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;

namespace FormKit.Tests.Webhooks;

public sealed class WebhookLogTests
{
    private static readonly WebhookEndpoint Crm = Sample.Endpoint() with { Retry = RetrySchedule.None };

    [Test]
    public async Task A_succeeded_delivery_can_be_replayed_and_every_attempt_is_logged()
    {
        await using QueueHost host = SendingHost.With(Crm);
        WebhookLog log = host.Get<WebhookLog>();
        host.Transport.Reply = _ =>
        {
            host.Time.Advance(TimeSpan.FromMilliseconds(40));
            return new WebhookResponse { Status = 202, Body = "thanks"u8.ToArray() };
        };
        await host.TellAsync(Sample.Moment());
        await host.DrainAsync();
        WebhookDelivery delivery = (await host.DeliveriesAsync()).Single();

        Assert.That(await log.ReplayAsync(delivery.Id), Is.True);
        await host.DrainAsync();

        Assert.That(
            host.Transport.Requests.Select(one => (one.Id(), one.Text)),
            Is.EqualTo(Enumerable.Repeat((delivery.EventId, delivery.Payload.ToString()), 2)));
        Assert.That(
            (await log.GetAttemptsAsync(delivery.Id))
                .Select(one => (one.Status, one.Duration.TotalMilliseconds, one.Response)),
            Is.EqualTo(Enumerable.Repeat(((int?)202, 40.0, "thanks"), 2)));
    }

    [Test]
    public async Task Failures_since_a_time_are_replayed_even_while_the_endpoint_rests()
    {
        await using QueueHost host = SendingHost.With(Crm with { MaxConcurrency = 1 });
        host.Transport.ReplyNextWith([500, 200, .. Enumerable.Repeat(500, 10)]);
        await host.SubmitAsync();
        await host.DrainAsync();
        await host.SubmitAsync(11);
        await host.DrainAsync(TimeSpan.FromHours(1));
        WebhookLog log = host.Get<WebhookLog>();

        Assert.That(await log.ReplayDeadAsync(QueueHost.Start, "other"), Is.Zero);
        Assert.That(await log.ReplayDeadAsync(QueueHost.Start.AddMinutes(1)), Is.EqualTo(10));
        Assert.That((await host.DrainAsync()).Succeeded, Is.EqualTo(10));
        Assert.That((await log.ListAsync(new DeliveryQuery { State = JobState.Dead })).Total, Is.EqualTo(1));
    }

    [Test]
    public async Task The_feed_gives_each_delivery_once()
    {
        await using QueueHost host = SendingHost.With(Crm, Crm with { Name = "other" });
        WebhookLog log = host.Get<WebhookLog>();
        List<long> seen = [];
        string? cursor = null;

        for (int round = 0; round < 6; round++)
        {
            await host.SubmitAsync(round < 3 ? 3 : 0);
            ResultFeed<WebhookDelivery> feed = await log.ReadFeedAsync(cursor, "crm", limit: 2);
            seen.AddRange(feed.Items.Select(one => one.Id));
            cursor = feed.Cursor;
        }

        Assert.That(
            seen,
            Is.EqualTo((await host.DeliveriesAsync()).Where(one => one.Endpoint == "crm").Select(one => one.Id)));
    }

    [Test]
    public async Task Erasing_a_submission_takes_its_sent_and_waiting_payloads_and_no_others()
    {
        await using QueueHost host = SendingHost.With(Crm, Crm with { Name = "other" });
        await host.TellAsync(Sample.Moment(), Sample.Moment(id: "kept"));
        await host.DrainAsync();
        await host.TellAsync(Sample.Moment(kind: SubmissionMomentKind.Edited));

        Assert.That(await host.Get<WebhookLog>().EraseAsync("sub_1"), Is.EqualTo(4));
        Assert.That((await host.DeliveriesAsync()).Select(one => one.Subject), Is.EqualTo(["kept", "kept"]));
    }

    [Test]
    public async Task Other_kinds_of_job_are_out_of_its_reach()
    {
        await using var host = new QueueHost();
        await host.EnqueueAsync(new NewJob { Kind = "work" });
        long id = (await host.JobsAsync()).Single().Id;
        WebhookLog log = host.Get<WebhookLog>();

        Assert.That(
            (await log.FindAsync(id), await log.ReplayAsync(id), (await log.ListAsync()).Total),
            Is.EqualTo(((WebhookDelivery?)null, false, 0L)));
    }
}
