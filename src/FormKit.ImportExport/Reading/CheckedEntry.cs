using System.IO.Compression;
using System.IO.Hashing;

namespace FormKit.ImportExport;

/// <summary>An archive's file, which fails at its end if it is damaged. The framework checks no checksum.</summary>
internal sealed class CheckedEntry(ZipArchiveEntry entry) : Stream
{
    private readonly Stream _inner = entry.Open();
    private readonly Crc32 _checksum = new();
    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => entry.Length;

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public override int Read(Span<byte> buffer)
    {
        int count = _inner.Read(buffer);
        _checksum.Append(buffer[..count]);
        _position += count;
        bool ended = count == 0 && !buffer.IsEmpty;
        return _position > entry.Length || (ended && _checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            ? throw new InvalidDataException($"'{entry.FullName}' does not match its checksum.")
            : count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _inner.Dispose();
        base.Dispose(disposing);
    }
}
