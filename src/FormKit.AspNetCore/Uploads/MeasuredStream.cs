using System.Security.Cryptography;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Passes an upload on while it counts it, hashes it and keeps its first bytes.</summary>
internal sealed class MeasuredStream(Stream inner, long limit) : Stream
{
    private readonly byte[] _start = new byte[4096];
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public long Count { get; private set; }

    public ReadOnlySpan<byte> Start => _start.AsSpan(0, (int)Math.Min(Count, _start.Length));

    public string Sha256 => Convert.ToHexStringLower(_hash.GetCurrentHash());

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => Count; set => throw new NotSupportedException(); }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int read = await RequestBody.ReadSomeAsync(inner, buffer, cancellationToken);
        if (Count < _start.Length)
        {
            buffer.Span[..Math.Min(read, _start.Length - (int)Count)].CopyTo(_start.AsSpan((int)Count));
        }

        _hash.AppendData(buffer.Span[..read]);
        Count += read;
        return Count <= limit ? read : throw Refusals.TooLarge($"A file may be {FileSizes.Show(limit)} at most.");
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override int Read(byte[] buffer, int offset, int count) =>
        throw new NotSupportedException("Read an upload asynchronously.");

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _hash.Dispose();
        base.Dispose(disposing);
    }
}
