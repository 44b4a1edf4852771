namespace FormKit.Records;

/// <summary>What became of a write to many records: all were written, or none.</summary>
public sealed class BulkResult
{
    internal BulkResult(long count, IReadOnlyList<WriteProblem> problems)
    {
        Count = count;
        Problems = problems;
    }

    /// <summary>Whether they were written.</summary>
    public bool Succeeded => Problems.Count == 0;

    /// <summary>How many records were written.</summary>
    public long Count { get; }

    /// <summary>Why none was.</summary>
    public IReadOnlyList<WriteProblem> Problems { get; }
}
