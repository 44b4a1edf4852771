using System.Collections.Concurrent;
using FormKit.Webhooks;

namespace FormKit.Testing;

/// <summary>Keeps each webhook instead of sending it, and replies as the test says. Thread-safe.</summary>
public sealed class RecordingTransport : WebhookTransport
{
    private static readonly WebhookResponse Ok = new() { Status = 200 };

    private readonly ConcurrentQueue<WebhookRequest> _requests = new();
    private readonly ConcurrentQueue<WebhookResponse> _scripted = new();

    /// <summary>Every attempt so far, in order, signed as it would have been sent.</summary>
    public IReadOnlyList<WebhookRequest> Requests => [.. _requests];

    /// <summary>
    /// Gives the reply once those of <see cref="ReplyNextWith"/> are used up. The default is always 200.
    /// </summary>
    public Func<WebhookRequest, WebhookResponse> Reply { get; set; } = _ => Ok;

    /// <summary>Answers the next requests with these statuses, one each.</summary>
    /// <param name="statuses">HTTP statuses.</param>
    public void ReplyNextWith(params ReadOnlySpan<int> statuses)
    {
        foreach (int status in statuses)
        {
            _scripted.Enqueue(new WebhookResponse { Status = status });
        }
    }

    /// <inheritdoc/>
    public override Task<WebhookResponse> SendAsync(WebhookRequest request, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(request);

        _requests.Enqueue(request);
        return Task.FromResult(_scripted.TryDequeue(out WebhookResponse? response) ? response : Reply(request));
    }
}
