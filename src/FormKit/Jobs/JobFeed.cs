namespace FormKit.Jobs;

/// <summary>A stretch of the feed of jobs.</summary>
public sealed class JobFeed
{
    /// <summary>The jobs, oldest first, as they stand now. Empty once the reader has caught up.</summary>
    public required IReadOnlyList<Job> Jobs { get; init; }

    /// <summary>Where the next read starts. It is opaque, safe in a URL, and valid across restarts.</summary>
    public required string Cursor { get; init; }
}
