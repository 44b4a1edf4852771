namespace FormKit.Webhooks.Receiving;

/// <summary>
/// Acts on what a receiver has accepted. It runs as a job, in its own scope, after the sender has had its reply.
/// </summary>
public abstract class ReceivedWebhookHandler
{
    /// <summary>Handles one submission or edit. An exception is logged, and the job is retried.</summary>
    /// <remarks>
    /// The messages about one submission come in order. After a crash, one that was handled may come again.
    /// </remarks>
    /// <param name="submission">What was received.</param>
    /// <param name="cancellationToken">Cancelled at the time limit, and when the host shuts down.</param>
    /// <returns>A task that completes when the work is done.</returns>
    public abstract Task HandleAsync(ReceivedSubmission submission, CancellationToken cancellationToken);
}
