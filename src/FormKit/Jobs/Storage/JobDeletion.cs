namespace FormKit.Jobs.Storage;

/// <summary>Asks for jobs to be deleted, with their payloads and logs.</summary>
public sealed class JobDeletion
{
    /// <summary>Which jobs, whatever their state.</summary>
    public required JobFilter Filter { get; init; }

    /// <summary>The most to delete in this call, which bounds how long writers wait. The default is 1,000.</summary>
    public int Limit { get; init; } = 1000;
}
