using System.Collections.Immutable;
using System.ComponentModel;

namespace FormKit.Jobs;

/// <summary>The waits between the attempts at a job. Immutable and thread-safe.</summary>
/// <remarks>In configuration it is the waits with commas between them: <c>00:00:10, 00:05:00</c>.</remarks>
[TypeConverter(typeof(RetryScheduleConverter))]
public sealed class RetrySchedule
{
    internal static readonly TimeSpan MaxWait = TimeSpan.FromDays(365);

    /// <summary>Makes a schedule of one retry for each wait.</summary>
    /// <param name="waits">The wait after the first failure, after the second, and so on.</param>
    /// <exception cref="ArgumentOutOfRangeException">A wait is negative or longer than a year.</exception>
    public RetrySchedule(params IEnumerable<TimeSpan> waits)
    {
        ArgumentNullException.ThrowIfNull(waits);

        Waits = waits.ToImmutableArray();
        if (Waits.Any(wait => wait < TimeSpan.Zero || wait > MaxWait))
        {
            throw new ArgumentOutOfRangeException(nameof(waits), "Each wait must be between zero and a year.");
        }
    }

    /// <summary>One attempt and no retry.</summary>
    public static RetrySchedule None { get; } = new();

    /// <summary>The wait before each retry.</summary>
    public IReadOnlyList<TimeSpan> Waits { get; }

    /// <summary>
    /// The largest share, from 0 to 1, by which a wait is cut short at random, so that jobs which failed together do
    /// not return together. The default is 0.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of that range.</exception>
    public double Jitter
    {
        get;
        init => field = value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Jitter), value, "Jitter must be between 0 and 1.");
    }

    /// <summary>Makes a schedule in which each wait is twice the one before.</summary>
    /// <param name="first">The first wait.</param>
    /// <param name="retries">How many retries follow the first attempt.</param>
    /// <returns>The schedule.</returns>
    public static RetrySchedule Doubling(TimeSpan first, int retries) =>
        new(Enumerable.Range(0, retries).Select(retry =>
            TimeSpan.FromTicks((long)Math.Min(first.Ticks * Math.Pow(2, retry), MaxWait.Ticks))));

    /// <summary>Gives the wait that follows a failure, or null if the schedule has run out.</summary>
    internal TimeSpan? WaitAfter(int earlierFailures) =>
        earlierFailures < Waits.Count ? Waits[earlierFailures] * (1 - (Jitter * Random.Shared.NextDouble())) : null;
}
