namespace FormKit.Webhooks.Receiving;

/// <summary>How a receiver uses Jotform's API to confirm submissions and to find those that never arrived.</summary>
public sealed record JotformApiSettings
{
    /// <summary>An API key that may read submissions, or <c>env:NAME</c>.</summary>
    public required string Key { get; init; }

    /// <summary>
    /// The API's root. The default is <c>https://api.jotform.com/</c>; EU and HIPAA accounts have their own.
    /// </summary>
    public Uri Url { get; init; } = new("https://api.jotform.com/");

    /// <summary>
    /// Whether each submission is fetched from the API before it is handled, so that the handler gets Jotform's own
    /// copy and never a forged one. The default is false.
    /// </summary>
    public bool CrossCheck { get; init; }

    /// <summary>
    /// How often to look for missed submissions of the receiver's <see cref="WebhookReceiver.FormIds"/>. The default,
    /// null, is never.
    /// </summary>
    public TimeSpan? ReconcileEvery { get; init; }

    /// <summary>How far back to look, from 1 to 60 days. The default is 7.</summary>
    public int ReconcileDays { get; init; } = 7;

    /// <summary>Gives the API's host alone, so that logging the settings shows no key.</summary>
    /// <returns>The host.</returns>
    public override string ToString() => Url.Host;
}
