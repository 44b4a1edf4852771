namespace FormKit.Jobs;

/// <summary>Where a job stands. Stores keep these numbers.</summary>
public enum JobState
{
    /// <summary>Waiting for its time, its turn or a worker.</summary>
    Pending = 0,

    /// <summary>Leased to a worker. Another may take it over once the lease has expired.</summary>
    Running = 1,

    /// <summary>Finished well.</summary>
    Succeeded = 2,

    /// <summary>Given up on. It runs again only if it is replayed.</summary>
    Dead = 3,
}
