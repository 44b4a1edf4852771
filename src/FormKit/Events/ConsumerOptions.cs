namespace FormKit.Events;

/// <summary>How one consumer is run.</summary>
public sealed record ConsumerOptions
{
    /// <summary>The default is <see cref="ConsumerPriority.Default"/>.</summary>
    public ConsumerPriority Priority { get; init; }

    /// <summary>
    /// How often it is tried again after failing, from 0 to 100, with waits that double from ten seconds. The default
    /// is 9.
    /// </summary>
    public int MaxAttempts { get; init; } = 9;

    /// <summary>How long after the event it runs, up to a year. The default is at once.</summary>
    public TimeSpan Delay { get; init; }
}
