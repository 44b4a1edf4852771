using System.IO.Compression;
using System.IO.Pipelines;

namespace FormKit.ImportExport;

/// <summary>
/// An archive that is written to a stream which may refuse to seek or to block, as a response's does.
/// </summary>
internal sealed class ZipOutput
{
    private readonly ZipArchive _zip;
    private readonly PipeWriter _buffer;
    private readonly CancellationToken _cancellationToken;

    private ZipOutput(ZipArchive zip, PipeWriter buffer, CancellationToken cancellationToken)
    {
        (_zip, _buffer, _cancellationToken) = (zip, buffer, cancellationToken);
    }

    /// <summary>
    /// A failure leaves the archive with no directory, so that nobody takes a part of it for the whole.
    /// </summary>
    public static async Task<long> WriteAsync(Stream output, Func<ZipOutput, Task<long>> fill, CancellationToken token)
    {
        PipeWriter buffer = PipeWriter.Create(output, new StreamPipeWriterOptions(leaveOpen: true));
        var zip = new ZipArchive(new DeferredStream(buffer), ZipArchiveMode.Create);
        long count = await fill(new ZipOutput(zip, buffer, token)).ConfigureAwait(false);
        await zip.DisposeAsync().ConfigureAwait(false);
        await buffer.CompleteAsync().ConfigureAwait(false);
        return count;
    }

    public async Task<long> AddAsync(string name, Func<Stream, Task<long>> write)
    {
        Stream entry = await _zip.CreateEntry(name, CompressionLevel.Fastest)
            .OpenAsync(_cancellationToken)
            .ConfigureAwait(false);
        long count = await write(entry).ConfigureAwait(false);
        await entry.DisposeAsync().ConfigureAwait(false);
        await _buffer.FlushAsync(_cancellationToken).ConfigureAwait(false);
        return count;
    }

    /// <summary>Adds a file, and closes it.</summary>
    public Task AddAsync(string name, Stream content) => AddAsync(name, async entry =>
    {
        await using (content.ConfigureAwait(false))
        {
            await content.CopyToAsync(entry, _cancellationToken).ConfigureAwait(false);
            return 0;
        }
    });
}
