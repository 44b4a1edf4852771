namespace FormKit.Jobs;

/// <summary>What became of the attempts that were made during a drain.</summary>
public sealed class DrainResult
{
    /// <summary>Attempts that finished their job.</summary>
    public long Succeeded { get; init; }

    /// <summary>Attempts after which the job waits for another.</summary>
    public long Retrying { get; init; }

    /// <summary>Attempts after which the job was given up on.</summary>
    public long Dead { get; init; }
}
