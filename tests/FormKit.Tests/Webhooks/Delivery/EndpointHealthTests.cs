using FormKit.Events;
using FormKit.Jobs;
using FormKit.Testing;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;
using FormKit.Webhooks.Delivery;

namespace FormKit.Tests.Webhooks.Delivery;

public sealed class EndpointHealthTests
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private static readonly WebhookEndpoint Crm = Sample.Endpoint() with
    {
        MaxConcurrency = 1,
        Retry = new RetrySchedule(Enumerable.Repeat(Day, 20)),
    };

    [Test]
    public async Task A_run_of_failures_rests_the_endpoint_until_one_trial_gets_through()
    {
        await using QueueHost host = SendingHost.With(Crm);
        host.Transport.ReplyNextWith([.. Enumerable.Repeat(503, 11)]);
        await host.SubmitAsync(30);

        Assert.That((await host.DrainAsync()).Retrying, Is.EqualTo(10));
        Assert.That((await host.StatusAsync()).RestingUntil, Is.EqualTo(QueueHost.Start.AddSeconds(5)));
        Assert.That((await host.DrainAsync(TimeSpan.FromSeconds(5))).Retrying, Is.EqualTo(1));
        Assert.That((await host.DrainAsync(TimeSpan.FromSeconds(9))).Succeeded, Is.Zero);
        Assert.That((await host.DrainAsync(TimeSpan.FromSeconds(1))).Succeeded, Is.EqualTo(19));
    }

    [Test]
    public async Task Refusals_of_single_payloads_do_not_rest_the_endpoint()
    {
        await using QueueHost host = SendingHost.With(Crm);
        host.Transport.Reply = _ => new WebhookResponse { Status = 422 };
        await host.SubmitAsync(30);

        Assert.That((await host.DrainAsync()).Retrying, Is.EqualTo(30));
    }

    [Test]
    public void Overload_halves_the_concurrency_which_successes_win_back_and_Retry_After_pauses_it()
    {
        var breaker = new CircuitBreaker(new WebhookOptions());
        int After(int status, int retryAfter = 0)
        {
            breaker.Observe(status, status, TimeSpan.FromSeconds(retryAfter), 16, QueueHost.Start);
            return breaker.Limit(16, QueueHost.Start).Concurrency;
        }

        int[] limits =
            [After(500), After(429), After(502), After(504), After(200), After(200), After(429, retryAfter: 30)];

        Assert.That(limits, Is.EqualTo([16, 8, 4, 2, 3, 4, 0]));
    }

    [Test]
    public async Task Gone_disables_the_endpoint_with_one_event_and_uses_no_retry()
    {
        await using QueueHost host = SendingHost.With(
            Crm with { MaxConcurrency = 8, Retry = RetrySchedule.None },
            Sample.Endpoint(name: "ops") with { Events = [EventTypes.EndpointDisabled] });
        host.Transport.Reply = request => new WebhookResponse { Status = request.Endpoint == "crm" ? 410 : 200 };
        await host.SubmitAsync(3);

        await host.DrainAsync();

        Assert.That((await host.StatusAsync()).DisabledReason, Is.EqualTo("It replied 410 Gone."));
        Assert.That(
            host.Transport.Requests.Single(one => one.Endpoint == "ops").Json().GetProperty("data").GetRawText(),
            Is.EqualTo("""{"endpoint":"crm","reason":"It replied 410 Gone."}"""));
        Assert.That(
            (await host.DeliveriesAsync())[..3].Select(one => (one.State, one.Failures)),
            Is.All.EqualTo((JobState.Pending, 0)));
    }

    [Test]
    public async Task Five_days_without_a_success_disable_the_endpoint_across_restarts()
    {
        var database = new InMemoryDatabase();
        List<bool> enabled = [];
        for (int day = 0; day <= 5; day++)
        {
            await using var host = new QueueHost(kit => kit.AddWebhook(Crm), database);
            host.Transport.Reply = _ => new WebhookResponse { Error = "Connection refused" };
            await host.SubmitAsync(day == 0 ? 1 : 0);
            await host.DrainAsync(day * Day);
            enabled.Add((await host.StatusAsync()).IsEnabled);
        }

        Assert.That(enabled, Is.EqualTo([true, true, true, true, true, false]));
    }

    [Test]
    public async Task One_success_ends_the_run_of_failures()
    {
        await using QueueHost host = SendingHost.With(Crm);
        host.Transport.ReplyNextWith(500);
        await host.SubmitAsync();

        await host.DrainAsync();
        Assert.That((await host.StatusAsync()).FailingSince, Is.EqualTo(QueueHost.Start));
        await host.DrainAsync(Day);
        Assert.That((await host.StatusAsync()).FailingSince, Is.Null);
    }

    [Test]
    public async Task An_endpoint_that_is_disabled_with_three_pending_gets_all_three_once_enabled()
    {
        await using QueueHost host = SendingHost.With(Crm);
        WebhookEndpoints endpoints = host.Get<WebhookEndpoints>();
        host.Transport.ReplyNextWith(500);
        await host.SubmitAsync();
        await host.DrainAsync();
        await host.SubmitAsync();
        await endpoints.DisableAsync("crm");
        await host.SubmitAsync();
        Assert.That((await host.DrainAsync()).Succeeded, Is.Zero);
        host.Run();

        await endpoints.EnableAsync("crm");

        await Eventually.TrueAsync(
            async () => (await host.DeliveriesAsync()).All(one => one.State == JobState.Succeeded));
        Assert.That(host.Transport.Requests.Skip(1).Select(one => one.Id()), Is.Unique.And.Exactly(3).Items);
    }
}
