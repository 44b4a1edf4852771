using System.Text;
using FormKit.Conditions;
using FormKit.Events;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Tests.Webhooks;

public sealed class SubmissionOutboxTests
{
    [TestCase(WebhookFrequency.OnFinalize, "finalized updated")]
    [TestCase(WebhookFrequency.OnSavePoint, "saved finalized updated")]
    [TestCase(WebhookFrequency.EveryStep, "step_completed saved finalized updated")]
    [TestCase(WebhookFrequency.OnAbandon, "finalized updated abandoned")]
    public async Task The_frequency_chooses_the_moments(WebhookFrequency frequency, string expected)
    {
        await using QueueHost host = SendingHost.With(Sample.Endpoint() with { Frequency = frequency });

        await host.TellAsync(Enum.GetValues<SubmissionMomentKind>().Select(kind => Sample.Moment(kind: kind)));
        await host.DrainAsync();

        IReadOnlyList<WebhookRequest> sent = host.Transport.Requests;
        Assert.That(
            sent.Select(one => one.Type()),
            Is.EqualTo(expected.Split(' ').Select(type => $"submission.{type}")));
        Assert.That(sent.Select(one => one.Id()), Is.Unique);
        Assert.That(
            sent.Select(one => one.Json().GetProperty("data").GetProperty("id").GetString()),
            Is.All.EqualTo("sub_1"));
        Assert.That(
            await host.Get<SubmissionOutbox>().WantsAbandonmentAsync("cats", CancellationToken.None),
            Is.EqualTo(frequency == WebhookFrequency.OnAbandon));
    }

    [Test]
    public async Task Flows_and_conditions_choose_the_endpoints_which_share_one_event_id()
    {
        await using QueueHost host = SendingHost.With(
            Sample.Endpoint(name: "all"),
            Sample.Endpoint(name: "cats") with { Flows = ["cats"] },
            Sample.Endpoint(name: "dogs") with { Flows = ["dogs"] },
            Sample.Endpoint(name: "events") with { Events = ["*"] },
            Sample.Endpoint(name: "heavy") with { When = Condition.Parse("""{"weight": {"$gt": 5}}""") },
            Sample.Endpoint(name: "light") with { When = Condition.Parse("""{"weight": {"$lt": 5}}""") });

        await host.TellAsync(Sample.Moment());

        WebhookDelivery[] deliveries = await host.DeliveriesAsync();
        Assert.That(deliveries.Select(one => one.Endpoint), Is.EquivalentTo(["all", "cats", "light"]));
        Assert.That(deliveries.DistinctBy(one => one.EventId).Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task Other_listeners_get_the_submission_under_the_same_id()
    {
        var sink = new Sink();
        await using var host =
            new QueueHost(kit => kit.AddWebhook(Sample.Endpoint()).Services.AddSingleton<EventSink>(sink));

        await host.TellAsync(Sample.Moment("""{"a":1}"""));

        Assert.That(sink.Heard.Single().Id, Is.EqualTo((await host.DeliveriesAsync()).Single().EventId));
        Assert.That(
            Encoding.UTF8.GetString(sink.Heard[0].Data.Span),
            Does.StartWith("""{"id":"sub_1",""").And.EndWith("""{"a":1}}"""));
    }

    [Test]
    public async Task A_preview_and_a_test_show_the_real_body_and_store_nothing()
    {
        await using QueueHost host = SendingHost.With(Sample.Endpoint(WebhookFormat.Forge));
        SubmissionOutbox outbox = host.Get<SubmissionOutbox>();
        host.Transport.ReplyNextWith(418);

        WebhookPayload preview = await outbox.PreviewAsync("crm", Sample.Moment(), CancellationToken.None);
        WebhookResponse reply = await outbox.SendTestAsync("crm", Sample.Moment(), CancellationToken.None);

        WebhookRequest sent = host.Transport.Requests.Single();
        Assert.That(
            (sent.Text, sent.Headers["FormKit-Test"], reply.Status),
            Is.EqualTo((preview.ToString(), "true", 418)));
        Assert.That(new WebhookVerifier(WebhookFormat.Forge, Sample.Secret).Verify(sent.Arriving()).IsValid, Is.True);
        Assert.That(await host.JobsAsync(), Is.Empty);
    }

    private sealed class Sink : EventSink
    {
        public List<EventMessage> Heard { get; } = [];

        public override ValueTask<EventListener?> ListenAsync(string type, CancellationToken cancellationToken) =>
            new((message, _) => Heard.Add(message));
    }
}
