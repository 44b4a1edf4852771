using System.Text;

namespace FormKit.Json;

/// <summary>Finds a known name's position from its UTF-8 bytes, with no allocation.</summary>
internal sealed class Utf8Index
{
    // Up to this many names, comparing each is quicker than hashing.
    private const int MostScanned = 8;

    private readonly byte[][] _names;
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> _positions;

    /// <param name="names">The names in order. A null leaves its position unused.</param>
    public Utf8Index(IEnumerable<string?> names)
    {
        // 0xFF is in no UTF-8 text, so nothing finds an unused position.
        _names = [.. names.Select(name => name is null ? [0xFF] : Encoding.UTF8.GetBytes(name))];
        var positions = new Dictionary<byte[], int>(new ByteComparer());
        for (int position = 0; position < _names.Length; position++)
        {
            positions.TryAdd(_names[position], position);
        }

        _positions = positions.GetAlternateLookup<ReadOnlySpan<byte>>();
    }

    /// <summary>The name's position, or -1.</summary>
    public int Find(ReadOnlySpan<byte> name)
    {
        if (_names.Length > MostScanned)
        {
            return _positions.TryGetValue(name, out int found) ? found : -1;
        }

        for (int position = 0; position < _names.Length; position++)
        {
            if (name.SequenceEqual(_names[position]))
            {
                return position;
            }
        }

        return -1;
    }

    private sealed class ByteComparer
        : IEqualityComparer<byte[]>,
            IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
