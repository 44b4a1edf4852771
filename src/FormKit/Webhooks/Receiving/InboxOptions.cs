using FormKit.Jobs;

namespace FormKit.Webhooks.Receiving;

/// <summary>The limits of the inbox, for all receivers.</summary>
public sealed class InboxOptions
{
    /// <summary>The largest body accepted. The default is 10 MB, since Jotform posts signatures as images.</summary>
    public int MaxBodyBytes { get; set; } = 10 * 1024 * 1024;

    /// <summary>
    /// How long a message is remembered, so that a repeat is not handled again. The default is 90 days.
    /// </summary>
    public TimeSpan RememberFor { get; set; } = TimeSpan.FromDays(90);

    /// <summary>The priority, limits and retries of the jobs that run handlers. Each receiver is a lane.</summary>
    public JobHandlerOptions Handling { get; } = new();

    internal IEnumerable<string> FindProblems()
    {
        if (MaxBodyBytes < 1)
        {
            yield return "MaxBodyBytes must be 1 or more.";
        }

        if (RememberFor < TimeSpan.FromHours(1) || RememberFor > TimeSpan.FromDays(10_000))
        {
            yield return "RememberFor must be between an hour and 10,000 days.";
        }

        foreach (string problem in Handling.FindProblems())
        {
            yield return $"Handling.{problem}";
        }
    }
}
