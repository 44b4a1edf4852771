using System.Text;
using FormKit.Jobs;
using FormKit.Testing;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using static FormKit.Tests.Webhooks.Receiving.ReceivingHost;

namespace FormKit.Tests.Webhooks.Receiving;

public sealed class WebhookInboxTests
{
    private static readonly WebhookReceiver Jotform =
        new() { Name = "in", Format = WebhookFormat.Jotform, Secret = Sample.Secret };

    [Test]
    public async Task What_FormKit_sends_is_handled_once_however_often_it_comes_and_an_edit_again(
        [Values] WebhookFormat format)
    {
        await using var host = new ReceivingHost(format);
        IncomingWebhook first = Sample.Request(Sample.Endpoint(format)).Arriving();
        IncomingWebhook edit = Sample.Request(Sample.Endpoint(format), """{"name":"Tom"}""", "msg_edit").Arriving();

        ReceiveStatus[] racing =
            await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => host.ReceiveAsync(first))));
        ReceiveStatus[] later =
            [await host.ReceiveAsync(edit), await host.ReceiveAsync(first), await host.ReceiveAsync(edit)];

        ReceivedSubmission[] handled = await host.HandledAsync();
        Assert.That(racing, Has.One.EqualTo(ReceiveStatus.Accepted).And.Exactly(7).EqualTo(ReceiveStatus.Duplicate));
        Assert.That(later, Is.EqualTo([ReceiveStatus.Accepted, ReceiveStatus.Duplicate, ReceiveStatus.Duplicate]));
        Assert.That(handled.Select(one => one.Fields[0].Value.GetString()), Is.EqualTo(["Zoë 🚒 <+>", "Tom"]));
        Assert.That(handled[0].Id, Is.Not.Null.And.EqualTo(handled[1].Id));
        Assert.That(handled[0].MessageId, Is.Not.EqualTo(handled[1].MessageId));
    }

    [Test]
    public async Task A_Jotform_edit_back_to_the_first_answers_is_handled()
    {
        await using var host = new ReceivingHost(WebhookFormat.Jotform);

        foreach ((int press, string name) in "A B A".Split(' ').Index())
        {
            await host.ReceiveAsync(JotformPost($$"""{"q1_name":"{{name}}","timeToSubmit":"{{press}}"}"""));
        }

        Assert.That(
            (await host.HandledAsync()).Select(one => one.Fields[0].Value.GetString()),
            Is.EqualTo(["A", "B", "A"]));
    }

    [Test]
    public async Task A_request_with_another_secret_gets_401_and_is_not_stored([Values] WebhookFormat format)
    {
        await using var host = new ReceivingHost(format);
        WebhookRequest forged = Sample.Request(Sample.Endpoint(format) with { Secret = WebhookSecret.Generate() });

        Assert.That((await host.Inbox.ReceiveAsync("in", forged.Arriving())).StatusCode, Is.EqualTo(401));
        Assert.That((await host.Inbox.ReceiveAsync("other", forged.Arriving())).StatusCode, Is.EqualTo(404));
        Assert.That((await host.Inbox.ListAsync()).Total, Is.Zero);
    }

    [TestCase("42", "203.0.113.9", ReceiveStatus.Accepted)]
    [TestCase("42", "::ffff:203.0.113.9", ReceiveStatus.Accepted)]
    [TestCase("42", "203.0.114.9", ReceiveStatus.Unauthorized)]
    [TestCase("42", null, ReceiveStatus.Unauthorized)]
    [TestCase("43", "203.0.113.9", ReceiveStatus.Unauthorized)]
    public async Task The_form_and_the_address_are_checked(string formId, string? address, ReceiveStatus status)
    {
        await using var host = new ReceivingHost(
            WebhookFormat.Jotform,
            receiver => receiver with { FormIds = ["42"], AllowedAddresses = ["203.0.113.0/24"] });

        Assert.That(await host.ReceiveAsync(JotformPost("{}", formId, address)), Is.EqualTo(status));
    }

    [TestCase("")]
    [TestCase("[]")]
    [TestCase("{\"a\":")]
    [TestCase("{\"a\":\"\\ud800\"}")]
    [TestCase("{\"\\ud800\":1}")]
    public async Task An_unreadable_body_is_a_refusal(string json)
    {
        await using ReceivingHost actions = new(WebhookFormat.WebhookActions), jotform = new(WebhookFormat.Jotform);

        ReceiveStatus[] statuses =
        [
            await actions.ReceiveAsync(Post(json)),
            await jotform.ReceiveAsync(JotformPost(json)),
            await jotform.ReceiveAsync(Post(json)),
            await jotform.ReceiveAsync(Post(json, "multipart/form-data; boundary=edge")),
        ];

        Assert.That(statuses, Is.All.EqualTo(ReceiveStatus.Malformed));
    }

    [Test]
    public async Task Damaged_bodies_never_throw_and_whatever_is_accepted_can_be_handled(
        [Values(WebhookFormat.Jotform, WebhookFormat.WebhookActions)] WebhookFormat format)
    {
        await using var host = new ReceivingHost(format);
        IncomingWebhook whole = Sample.Request(Sample.Endpoint(format)).Arriving();
        var random = new Random(5);
        int accepted = 0;

        for (int round = 0; round < 1500; round++)
        {
            byte[] body = whole.Body.ToArray();
            body[random.Next(body.Length)] = random.GetItems<byte>([0, 0xFF, .. "\"\\{}[],:-0\n"u8], 1)[0];
            var damaged = new IncomingWebhook { Body = body, Headers = whole.Headers, Query = whole.Query };
            accepted += await host.ReceiveAsync(damaged) == ReceiveStatus.Accepted ? 1 : 0;
        }

        Assert.That(await host.HandledAsync(), Is.Not.Empty.And.Length.EqualTo(accepted));
    }

    [Test]
    public async Task A_body_past_the_limit_is_refused()
    {
        await using var host =
            new QueueHost(kit => kit.AddReceiver(Jotform).ConfigureInbox(inbox => inbox.MaxBodyBytes = 100));

        Assert.That((await host.Get<WebhookInbox>().ReceiveAsync("in", JotformPost("{}"))).StatusCode, Is.EqualTo(413));
    }

    [Test]
    public async Task A_message_waits_for_a_host_with_a_handler_is_retried_and_can_be_replayed()
    {
        var database = new InMemoryDatabase();
        await using var front = new QueueHost(kit => kit.AddReceiver(Jotform), database);
        await using var back =
            new QueueHost(kit => kit.AddReceiver(Jotform).AddReceiverHandler<FailsAtFirst>("in"), database);
        WebhookInbox inbox = front.Get<WebhookInbox>();
        await inbox.ReceiveAsync("in", JotformPost("{}"));

        await front.DrainAsync();
        await back.DrainAsync();
        await back.DrainAsync(TimeSpan.FromSeconds(10));
        InboxEntry entry = (await inbox.ListAsync()).Items.Single();
        await inbox.ReplayAsync(entry.Id);
        await back.DrainAsync();

        Assert.That(entry.State, Is.EqualTo(JobState.Succeeded));
        Assert.That(
            (await inbox.GetAttemptsAsync(entry.Id)).Select(one => one.Succeeded),
            Is.EqualTo([false, true, true]));
        Assert.That(
            Encoding.UTF8.GetString(entry.Submission.Body.Span),
            Does.Contain("host.example/in").And.Not.Contain("token"));
    }

    [TestCase(89, ReceiveStatus.Duplicate)]
    [TestCase(91, ReceiveStatus.Accepted)]
    public async Task A_message_is_remembered_for_ninety_days_even_if_it_is_erased(int days, ReceiveStatus status)
    {
        await using var host = new ReceivingHost(WebhookFormat.Jotform);
        await host.ReceiveAsync(JotformPost("{}"));
        Assert.That(await host.Host.Get<WebhookLog>().EraseAsync("in:6123456789012345678"), Is.EqualTo(1));

        await host.Host.DrainAsync(TimeSpan.FromDays(days));

        Assert.That(await host.ReceiveAsync(JotformPost("{}")), Is.EqualTo(status));
    }

    [Test]
    public async Task A_handler_for_a_misspelt_receiver_stops_the_worker()
    {
        await using var host = new QueueHost(
            kit => kit.AddReceiver(Jotform with { Name = "leads" }).AddReceiverHandler<FailsAtFirst>("laeds"));

        await Assert.ThatAsync(
            () => host.DrainAsync(),
            Throws.InvalidOperationException.With.Message.Contains("Did you mean 'leads'?"));
    }

    [TestCase("""{"format": "jotform"}""", "secret: Anyone could post")]
    [TestCase("""{"secret": "a", "formId": "1"}""", "formId: 'formId' is not known here. Did you mean 'formIds'?")]
    [TestCase("""{"secret": "a", "allowedAddresses": ["jotform.com"]}""", "allowedAddresses.0: Expected an address")]
    [TestCase("""{"secret": "a", "api": {"key": "k"}}""", "api: Only a jotform receiver")]
    [TestCase(
        """{"format": "jotform", "secret": "a", "api": {"key": "k", "reconcileEveryMinutes": 5}}""",
        "formIds: Reconciling")]
    public void A_problem_in_a_receiver_names_its_place(string json, string start) => Assert.That(
        Assert.Throws<DefinitionException>(() => WebhookReceiver.Parse("in", json))!.Problems.Single().ToString(),
        Does.StartWith(start));

    private sealed class FailsAtFirst(TimeProvider time) : ReceivedWebhookHandler
    {
        public override Task HandleAsync(ReceivedSubmission submission, CancellationToken cancellationToken) =>
            time.GetUtcNow() == QueueHost.Start ? throw new IOException("Not yet.") : Task.CompletedTask;
    }
}
