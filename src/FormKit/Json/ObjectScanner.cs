using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Json;

namespace FormKit.Json;

/// <summary>
/// Reads the top level of valid UTF-8 strictly. It takes plain strings, numbers and literals itself, in less than half
/// the time of <see cref="Utf8JsonReader"/>, and hands that reader anything escaped or nested.
/// </summary>
internal ref struct ObjectScanner(ArraySegment<byte> json, int maxDepth)
{
    private readonly byte[] _buffer = json.Array!;

    // From the buffer's start, so that positions are those of a JsonSlice.
    private readonly ReadOnlySpan<byte> _text = json.Array.AsSpan(0, json.Offset + json.Count);
    private int _at = json.Offset;

    public bool IsAtEnd => Peek() < 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char sign)
    {
        bool found = Peek() == sign;
        _at += found ? 1 : 0;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(ReadOnlySpan<byte> exactly)
    {
        bool found = Peek() >= 0 && _text[_at..].StartsWith(exactly);
        _at += found ? exactly.Length : 0;
        return found;
    }

    /// <summary>Missing where no value stands here, or it holds a repeated key or a lone surrogate.</summary>
    /// <exception cref="JsonException">An escaped or nested value is malformed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JsonSlice ReadValue()
    {
        int first = Peek();
        int start = _at;
        int end = first == '"' ? EndOfPlainString(_text, start + 1) : EndOfScalar(_text, start);
        if (end < 0)
        {
            JsonSlice value = first is '"' or '[' or '{' ? ReadWithCare(_buffer, _text, start, maxDepth) : default;
            _at += value.Length;
            return value;
        }

        _at = end;
        return new JsonSlice(_buffer, start, end - start, escaped: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfPlainString(ReadOnlySpan<byte> text, int at)
    {
        for (
            ;
            Vector128.IsHardwareAccelerated && at <= text.Length - Vector128<byte>.Count;
            at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(text.Slice(at, Vector128<byte>.Count));
            uint stops = (Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\\'))
                | Vector128.LessThan(bytes, Vector128.Create((byte)' '))).ExtractMostSignificantBits();
            if (stops != 0)
            {
                at += BitOperations.TrailingZeroCount(stops);
                return text[at] == '"' ? at + 1 : -1;
            }
        }

        while (at < text.Length && text[at] is >= (byte)' ' and not ((byte)'"' or (byte)'\\'))
        {
            at++;
        }

        return At(text, at) == '"' ? at + 1 : -1;
    }

    private static int EndOfScalar(ReadOnlySpan<byte> text, int at)
    {
        if (At(text, at) is 't' or 'f' or 'n')
        {
            ReadOnlySpan<byte> literal = text[at] switch
            {
                (byte)'t' => "true"u8,
                (byte)'f' => "false"u8,
                _ => "null"u8,
            };
            return text[at..].StartsWith(literal) ? at + literal.Length : -1;
        }

        at += At(text, at) == '-' ? 1 : 0;
        at = At(text, at) == '0' ? at + 1 : EndOfDigits(text, at);
        at = At(text, at) == '.' ? EndOfDigits(text, at + 1) : at;
        return At(text, at) is 'e' or 'E' ? EndOfDigits(text, At(text, at + 1) is '+' or '-' ? at + 2 : at + 1) : at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfDigits(ReadOnlySpan<byte> text, int start)
    {
        int at = start;
        while (At(text, at) is >= '0' and <= '9')
        {
            at++;
        }

        return at > start ? at : -1;
    }

    private static JsonSlice ReadWithCare(byte[] buffer, ReadOnlySpan<byte> text, int start, int maxDepth)
    {
        if (text[start] != '"' && maxDepth == 1)
        {
            return default;
        }

        var reader = new Utf8JsonReader(text[start..], new JsonReaderOptions { MaxDepth = maxDepth - 1 });
        reader.Read();
        reader.Skip();
        ReadOnlySpan<byte> raw = text.Slice(start, (int)reader.BytesConsumed);

        // Only an object can repeat a key, and only \uD800 to \uDFFF can be a lone surrogate.
        bool suspect =
            (raw[0] != '"' && raw.Contains((byte)'{')) || raw.IndexOf(@"\ud"u8) >= 0 || raw.IndexOf(@"\uD"u8) >= 0;
        return suspect && JsonGuard.Check(raw, maxDepth, handWritten: false) is not null
            ? default
            : JsonSlice.Of(buffer, start, raw.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int At(ReadOnlySpan<byte> text, int at) => (uint)at < (uint)text.Length ? text[at] : -1;

    // The next byte that is no white space, or -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Peek()
    {
        int next = At(_text, _at);
        while (next <= ' ' && next is ' ' or '\n' or '\r' or '\t')
        {
            next = At(_text, ++_at);
        }

        return next;
    }
}
