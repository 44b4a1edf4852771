namespace FormKit.Jobs;

/// <summary>One page of jobs, newest first.</summary>
public sealed class JobPage
{
    private const int MaxSize = 1000;

    /// <summary>The jobs on this page.</summary>
    public required IReadOnlyList<Job> Jobs { get; init; }

    /// <summary>How many jobs match, on all pages.</summary>
    public required long Total { get; init; }

    internal static int CheckSize(int size, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, MaxSize, name);
        return size;
    }
}
