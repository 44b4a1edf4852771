namespace FormKit.AspNetCore;

/// <summary>
/// Keeps the bytes of uploads. Register one as a singleton to replace the local disk. It must be thread-safe. An id
/// is 32 lower-case hexadecimal digits that FormKit made.
/// </summary>
public abstract class UploadStore
{
    /// <summary>
    /// Stores a file durably, replacing any with its id. Where reading fails, it lets the exception out.
    /// </summary>
    /// <param name="id">The file's id.</param>
    /// <param name="content">
    /// The bytes as they arrive. It cannot seek, and must be read asynchronously to its end.
    /// </param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public abstract Task WriteAsync(string id, Stream content, CancellationToken cancellationToken);

    /// <summary>Opens a file, or gives null where there is none.</summary>
    /// <param name="id">The file's id.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public abstract Task<Stream?> OpenAsync(string id, CancellationToken cancellationToken);

    /// <summary>Removes a file. That there is none is no error.</summary>
    /// <param name="id">The file's id.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public abstract Task DeleteAsync(string id, CancellationToken cancellationToken);
}
