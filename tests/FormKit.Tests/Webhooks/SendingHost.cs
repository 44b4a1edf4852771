using System.Text.Json;
using FormKit.Records;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;

namespace FormKit.Tests.Webhooks;

/// <summary>What the tests of sending do with a host.</summary>
internal static class SendingHost
{
    public static QueueHost With(params WebhookEndpoint[] endpoints) =>
        new(kit => Array.ForEach(endpoints, endpoint => kit.AddWebhook(endpoint)));

    public static async Task TellAsync(this QueueHost host, params IEnumerable<SubmissionMoment> moments)
    {
        var changes = new ChangeSet();
        foreach (SubmissionMoment moment in moments)
        {
            await host.Get<SubmissionOutbox>().StageAsync(changes, moment, CancellationToken.None);
        }

        await host.CommitAsync(changes);
    }

    /// <summary>Finalizes so many different submissions.</summary>
    public static Task SubmitAsync(this QueueHost host, int count = 1, string flow = "cats") =>
        host.TellAsync(
            Enumerable.Range(0, count).Select(_ => Sample.Moment("{}", id: Guid.NewGuid().ToString(), flow: flow)));

    /// <summary>Every delivery, oldest first.</summary>
    public static async Task<WebhookDelivery[]> DeliveriesAsync(this QueueHost host) =>
        [.. (await host.Get<WebhookLog>().ListAsync(new DeliveryQuery { PerPage = 1000 })).Items.Reverse()];

    public static async Task<EndpointStatus> StatusAsync(this QueueHost host, string name = "crm") =>
        (await host.Get<WebhookEndpoints>().FindAsync(name))!;

    public static JsonElement Json(this WebhookRequest request) => JsonElement.Parse(request.Body.Span);

    public static string Type(this WebhookRequest request) => request.Json().GetProperty("type").GetString()!;

    public static string Id(this WebhookRequest request) => request.Headers["webhook-id"];
}
