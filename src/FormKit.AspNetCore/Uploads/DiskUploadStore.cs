namespace FormKit.AspNetCore.Uploads;

/// <summary>Keeps each upload as a file named by its id, which only the host's account can read.</summary>
internal sealed class DiskUploadStore(IOptions<WebOptions> options) : UploadStore
{
    private readonly string _folder = Path.GetFullPath(options.Value.Uploads.Folder);

    public override async Task WriteAsync(string id, Stream content, CancellationToken cancellationToken)
    {
        string path = PathOf(id);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var creation = new FileStreamOptions
        {
            Mode = FileMode.Create,
            Access = FileAccess.Write,
            Options = FileOptions.Asynchronous,
        };
        if (!OperatingSystem.IsWindows())
        {
            creation.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        string part = $"{path}.{Guid.NewGuid():N}";
        try
        {
            await using (var file = new FileStream(part, creation))
            {
                await content.CopyToAsync(file, cancellationToken);
                file.Flush(flushToDisk: true);
            }

            File.Move(part, path, overwrite: true);
        }
        finally
        {
            File.Delete(part);
        }
    }

    public override Task<Stream?> OpenAsync(string id, CancellationToken cancellationToken)
    {
        try
        {
            return Task.FromResult<Stream?>(
                new FileStream(PathOf(id), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete));
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return Task.FromResult<Stream?>(null);
        }
    }

    // The pattern also takes what a crash left half written.
    public override Task DeleteAsync(string id, CancellationToken cancellationToken)
    {
        string folder = Path.GetDirectoryName(PathOf(id))!;
        Array.ForEach(Directory.Exists(folder) ? Directory.GetFiles(folder, id + "*") : [], File.Delete);
        return Task.CompletedTask;
    }

    private string PathOf(string id) =>
        Upload.IsId(id)
            ? Path.Combine(_folder, id[..2], id)
            : throw new ArgumentException("This is no upload's id.", nameof(id));
}
