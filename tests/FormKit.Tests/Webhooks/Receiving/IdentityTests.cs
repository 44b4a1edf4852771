using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using FormKit.Submissions;
using FormKit.Tests.Submissions;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using FormKit.Webhooks.Receiving.Storing;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Webhooks.Receiving;

/// <summary>What tells one message from another, so that none is taken for a repeat and lost.</summary>
public class IdentityTests
{
    [TestCase("", 2)]
    [TestCase("'who':'0b6f0c6e-1d0a-4c56-9d0e-0a4f2a3c9e11',", 1)]
    [TestCase("'created_at':'2024-01-01T00:00:00Z',", 1)]
    public async Task Two_people_who_give_the_same_answers_are_both_handled(string mark, int handled)
    {
        await using var host = new ReceivingHost(WebhookFormat.Formsort);
        byte[] body = Encoding.UTF8.GetBytes(
            Quoted($"{{'score':9,{mark}'variant_uuid':'{Guid.Empty}','finalized':true}}"));
        string signature = System.Buffers.Text.Base64Url.EncodeToString(
            HMACSHA256.HashData(Encoding.UTF8.GetBytes(Sample.Secret), body));
        var post = new IncomingWebhook { Body = body, Headers = [new("X-Formsort-Signature", signature)] };

        await host.ReceiveAsync(post);
        await host.ReceiveAsync(post);

        Assert.That(await host.HandledAsync(), Has.Length.EqualTo(handled));
    }

    [Test]
    public async Task An_older_Jotform_version_that_is_fetched_late_is_not_handled()
    {
        await using var host = new ReceivingHost(WebhookFormat.Jotform);
        Task<bool> AdmitAsync(string name, string updatedAt) =>
            host.Host.Get<InboxLedger>()
                .AdmitAsync(
                    Arrival.OfListing(
                        new WebhookReceiver { Name = "in", Format = WebhookFormat.Jotform },
                        JsonElement.Parse(
                            Quoted(
                                $"{{'id':'1','form_id':'2','updated_at':{updatedAt},'answers':{{'1':{{'name':'n','answer':'{name}'}}}}}}"
                            ))),
                    onlyIfMissed: false,
                    CancellationToken.None);

        Assert.That(
            new[]
            {
                await AdmitAsync("b", "'2024-01-02 10:00:00'"),
                await AdmitAsync("a", "null"),
                await AdmitAsync("c", "'2024-01-02 10:00:01'"),
            },
            Is.EqualTo([true, false, true]));
    }

    [Test]
    public async Task A_Forge_receiver_that_drops_repeated_ids_still_gets_the_finished_submission()
    {
        using var database = new TestDatabase(StoreKind.Memory);
        await using var receiver = new ReceivingHost(WebhookFormat.Forge);
        await using var host = new FormHost(database, kit =>
            kit.AddFlow("f", Steps($"{Step(Ask("text", "a"))},{Step(Ask("text", "b"))}"))
                .AddWebhook(
                    Sample.Endpoint(WebhookFormat.Forge) with
                    {
                        Name = "forge",
                        Frequency = WebhookFrequency.EveryStep,
                    }));

        ResponderProgress end = await host.AnswerAsync(
            await host.AnswerAsync(await host.Sessions.StartAsync("f"), "{'a':'x'}"), "{'b':'y'}");
        await host.Get<FormKit.Jobs.JobWorker>().DrainAsync();
        foreach (WebhookRequest request in host.Transport.Requests.Where(one => one.Endpoint == "forge"))
        {
            await receiver.ReceiveAsync(request.Arriving());
        }

        Assert.That(
            (await receiver.HandledAsync()).Select(one => (one.Id == end.Submission!.Id, one.IsFinalized)),
            Is.EquivalentTo([(false, false), (true, true)]));
    }

    [Test]
    public async Task A_test_send_does_not_show_a_secret_that_the_receiver_echoes()
    {
        using var database = new TestDatabase(StoreKind.Memory);
        await using var host = new FormHost(database, kit =>
            kit.AddFlow("f", OneStep(""))
                .AddWebhook(Sample.Endpoint(WebhookFormat.WebhookActions) with { Name = "echo" }));
        host.Transport.Reply = request => new WebhookResponse
        {
            Status = 404,
            Body = Encoding.UTF8.GetBytes($"no {Sample.Secret}"),
        };

        WebhookResponse reply = await host.Get<WebhookTester>().SendAsync("echo", "f");

        Assert.That(Encoding.UTF8.GetString(reply.Body.Span), Does.StartWith("no ").And.Not.Contain(Sample.Secret));
    }
}
