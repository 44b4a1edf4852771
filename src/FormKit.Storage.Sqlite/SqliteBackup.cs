using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Storage.Sqlite;

/// <summary>Copies the SQLite database while the host goes on using it. It is a thread-safe singleton.</summary>
public sealed class SqliteBackup
{
    private readonly SqliteFile _file;

    internal SqliteBackup(RecordStore store)
    {
        _file = (store as SqliteStore)?.File
            ?? throw new InvalidOperationException(
                "Another store was chosen after UseSqlite, so there is no file to back up.");
    }

    /// <summary>
    /// Writes one self-contained file that holds every commit made before the call. Writers do not wait.
    /// </summary>
    /// <param name="path">Where to write it. A file that is there is replaced only once the copy is whole.</param>
    /// <param name="cancellationToken">Cancels the copy, and leaves nothing behind.</param>
    /// <exception cref="ArgumentException">The path is that of the database itself.</exception>
    /// <exception cref="StoreException">The database could not be read, or the copy could not be written.</exception>
    public async Task CopyToAsync(string path, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string target = Path.GetFullPath(path);
        if (target == _file.Path)
        {
            throw new ArgumentException("This is the database itself. Name another file for the copy.", nameof(path));
        }

        string partial = $"{target}.{Guid.NewGuid():N}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            await Task.Run(() => _file.ReadAsync(Copy, cancellationToken).AsTask(), cancellationToken)
                .ConfigureAwait(false);
            using (var copy = new FileStream(partial, FileMode.Open, FileAccess.ReadWrite))
            {
                copy.Flush(flushToDisk: true);
            }

            // SQLite would replay the log of the file that is being replaced over the copy.
            File.Delete(target + "-wal");
            File.Delete(target + "-shm");
            File.Move(partial, target, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StoreException(
                StoreFailure.Unavailable,
                $"The backup could not be written to '{target}': {exception.Message}",
                exception);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }

        int Copy(SqliteSession session) => session.Prepare("VACUUM INTO ?1").Bind(partial).Run();
    }
}
