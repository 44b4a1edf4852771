namespace FormKit.Cli.Moving;

/// <summary>
/// A file that takes its name only once it is whole, so that a failure leaves an older one as it was.
/// </summary>
internal sealed class OutputFile(string path) : IAsyncDisposable
{
    public FileStream Stream { get; } = new($"{path}.{Guid.NewGuid():N}.part", FileMode.CreateNew, FileAccess.Write);

    public async Task KeepAsync()
    {
        await Stream.DisposeAsync();
        File.Move(Stream.Name, path, overwrite: true);
    }

    public async ValueTask DisposeAsync()
    {
        await Stream.DisposeAsync();
        File.Delete(Stream.Name);
    }
}
