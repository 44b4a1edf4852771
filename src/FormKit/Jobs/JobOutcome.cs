namespace FormKit.Jobs;

/// <summary>What an attempt means for its job.</summary>
public enum JobOutcome
{
    /// <summary>The job is done.</summary>
    Success,

    /// <summary>The attempt failed. The job is tried again, or is dead if its schedule has run out.</summary>
    Retry,

    /// <summary>The job cannot succeed, and is dead at once.</summary>
    GiveUp,

    /// <summary>The job could not run yet. It is tried again without using a retry.</summary>
    Postpone,
}
