namespace FormKit.Webhooks;

/// <summary>Carries webhooks to their endpoints. <c>AddHttp</c> registers the one that uses the network.</summary>
public abstract class WebhookTransport
{
    /// <summary>Posts one request, once.</summary>
    /// <remarks>
    /// An implementer owes thread safety, no retry, no redirect, and an end within the request's timeout. A failure to
    /// connect or to get a reply in time is a response with an error, not an exception.
    /// </remarks>
    /// <param name="request">What to send.</param>
    /// <param name="cancellationToken">Cancelled when the host shuts down.</param>
    /// <returns>The reply, or why there was none.</returns>
    public abstract Task<WebhookResponse> SendAsync(WebhookRequest request, CancellationToken cancellationToken);
}
