using System.Collections.Concurrent;
using System.Net;
using System.Text;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;

namespace FormKit.Tests.Webhooks.Receiving;

/// <summary>A host with one receiver, named <c>in</c>, whose handler keeps what it is given.</summary>
internal sealed class ReceivingHost : IAsyncDisposable
{
    private readonly ConcurrentQueue<ReceivedSubmission> _handled = new();

    public ReceivingHost(WebhookFormat format, Func<WebhookReceiver, WebhookReceiver>? change = null)
    {
        var receiver = new WebhookReceiver { Name = "in", Format = format, Secret = Sample.Secret };
        Host = new QueueHost(kit => kit
            .AddReceiver(change?.Invoke(receiver) ?? receiver)
            .AddReceiverHandler("in", (submission, _) =>
            {
                _handled.Enqueue(submission);
                return Task.CompletedTask;
            }));
    }

    public QueueHost Host { get; }

    public WebhookInbox Inbox => Host.Get<WebhookInbox>();

    /// <summary>A post with the token in its URL, for the formats that sign nothing.</summary>
    public static IncomingWebhook Post(string body, string contentType = "application/json", string? from = null) =>
        new()
        {
            Body = Encoding.UTF8.GetBytes(body),
            Headers = [new("Content-Type", contentType)],
            Query = $"?token={Sample.Secret}",
            RemoteAddress = from is null ? null : IPAddress.Parse(from),
        };

    public static IncomingWebhook JotformPost(string rawRequest, string formId = "42", string? from = null)
    {
        (string Name, string Value)[] fields =
        [
            ("action", ""), ("webhookURL", $"https://host.example/in?token={Sample.Secret}"), ("formID", formId),
            ("submissionID", "6123456789012345678"), ("formTitle", "Cats"), ("rawRequest", rawRequest),
        ];
        IEnumerable<string> parts =
            fields.Select(
                one => $"--edge\r\nContent-Disposition: form-data; name=\"{one.Name}\"\r\n\r\n{one.Value}\r\n");
        return Post($"{string.Concat(parts)}--edge--\r\n", "multipart/form-data; boundary=edge", from);
    }

    public async Task<ReceiveStatus> ReceiveAsync(IncomingWebhook request) =>
        (await Inbox.ReceiveAsync("in", request)).Status;

    public async Task<ReceivedSubmission[]> HandledAsync()
    {
        await Host.DrainAsync();
        return [.. _handled];
    }

    public ValueTask DisposeAsync() => Host.DisposeAsync();
}
