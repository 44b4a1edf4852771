namespace FormKit.Records;

/// <summary>
/// The file store as records see it. The web package provides it, and imports, exports and GraphQL use it.
/// </summary>
internal abstract class RecordFiles
{
    /// <summary>Stores a file's bytes at once, unless it is a dry run, and its description with the changes.</summary>
    public abstract Task<KeptFile> KeepAsync(
        string name,
        Func<Stream> open,
        ChangeSet changes,
        bool dryRun,
        CancellationToken cancellationToken);

    /// <summary>Removes the bytes of a file whose description was never committed.</summary>
    public abstract Task DiscardAsync(string id);

    /// <summary>A file's name, if the submission has it or, with null, if it was kept for a record.</summary>
    public abstract Task<string?> FindNameAsync(string id, string? submission, CancellationToken cancellationToken);

    public abstract Task<Stream?> OpenAsync(string id, CancellationToken cancellationToken);

    /// <summary>An expiring link to a file that was kept for a record, and null for any other.</summary>
    public abstract Task<string?> LinkAsync(string id, CancellationToken cancellationToken);
}
