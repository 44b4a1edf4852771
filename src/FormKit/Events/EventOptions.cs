namespace FormKit.Events;

/// <summary>Which events the log keeps, and for how long.</summary>
public sealed class EventOptions
{
    /// <summary>
    /// Types, <c>prefix.*</c> or <c>*</c> of the submission and record events to keep though no consumer wants them.
    /// The default is none, since each costs a row in a busy commit. All other events are always kept.
    /// </summary>
    public IList<string> AlsoKeep { get; } = [];

    /// <summary>How long an event is kept; null for ever. The default is 30 days.</summary>
    public TimeSpan? KeepFor { get; set; } = TimeSpan.FromDays(30);

    internal IEnumerable<string> FindProblems() =>
        AlsoKeep.Where(pattern => !EventTypes.IsPattern(pattern))
            .Select(pattern => $"AlsoKeep holds '{pattern}'. Write a type, prefix.* or *.")
            .Concat(KeepFor <= TimeSpan.Zero ? ["KeepFor must be above zero, or null to keep events for ever."] : []);
}
