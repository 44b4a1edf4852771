namespace FormKit;

/// <summary>A stretch of a feed.</summary>
/// <typeparam name="T">What is listed.</typeparam>
public sealed class ResultFeed<T>
{
    /// <summary>The entries, oldest first, as they stand now. Empty once the reader has caught up.</summary>
    public required IReadOnlyList<T> Items { get; init; }

    /// <summary>Where the next read starts. It is opaque, safe in a URL, and valid across restarts.</summary>
    public required string Cursor { get; init; }
}
