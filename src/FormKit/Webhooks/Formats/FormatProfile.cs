using FormKit.Jobs;
using FormKit.Webhooks.Signing;

namespace FormKit.Webhooks.Formats;

/// <summary>All that a format brings: its name in files, body, signature, time limit and schedule.</summary>
internal sealed record FormatProfile(
    string Name,
    BodyFormat Body,
    SignatureScheme Signature,
    TimeSpan Timeout,
    RetrySchedule Retry)
{
    private static readonly RetrySchedule StandardRetry = new(
        TimeSpan.FromSeconds(5),
        TimeSpan.FromMinutes(5),
        TimeSpan.FromMinutes(30),
        TimeSpan.FromHours(2),
        TimeSpan.FromHours(5),
        TimeSpan.FromHours(10),
        TimeSpan.FromHours(14),
        TimeSpan.FromHours(20),
        TimeSpan.FromHours(24))
    {
        Jitter = 0.1,
    };

    // In the order of WebhookFormat. Forge and Jotform publish no schedule, so they have the one that loses least.
    private static readonly FormatProfile[] Profiles =
    [
        new("standard", new StandardBody(), new StandardScheme(), TimeSpan.FromSeconds(15), StandardRetry),
        new(
            "formsort",
            new FormsortBody(),
            BodyDigestScheme.Formsort,
            TimeSpan.FromSeconds(15),
            RetrySchedule.Doubling(TimeSpan.FromSeconds(1), retries: 13)),
        new("forge", new ForgeBody(), BodyDigestScheme.Forge, TimeSpan.FromSeconds(10), StandardRetry),
        new("jotform", new JotformBody(), new UrlTokenScheme(), TimeSpan.FromSeconds(30), StandardRetry),
        new(
            "webhook-actions",
            new WebhookActionsBody(),
            new UrlTokenScheme(),
            TimeSpan.FromSeconds(5),
            RetrySchedule.Doubling(TimeSpan.FromMinutes(1), retries: 5)),
    ];

    public static IReadOnlyList<FormatProfile> All => Profiles;

    public static FormatProfile Of(WebhookFormat format) => Profiles[(int)format];
}
