using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FormKit.Json;

/// <summary>
/// Finds where the usual JSON values end, with no allocation. Each method gives -1 for a value that is malformed or
/// only unusual, such as one with a surrogate or an escaped key, and leaves that to a full reader.
/// </summary>
internal static class JsonGrammar
{
    // Keys are compared pair by pair, so objects must be small.
    private const int MostKeys = 16;

    // Bounds the recursion, whatever depth the host allows.
    private const int Deepest = 8;

    /// <param name="text">Valid UTF-8.</param>
    /// <param name="at">The value's first byte.</param>
    /// <param name="depth">How many arrays and objects may lie inside one another.</param>
    public static int EndOfValue(ReadOnlySpan<byte> text, int at, int depth) => At(text, at) switch
    {
        '"' => EndOfString(text, at + 1),
        '[' => depth > 0 ? EndOfArray(text, at + 1, Math.Min(depth, Deepest) - 1) : -1,
        '{' => depth > 0 ? EndOfObject(text, at + 1, Math.Min(depth, Deepest) - 1) : -1,
        _ => EndOfScalar(text, at),
    };

    /// <summary>The end of a string that has no escape, from just after its opening quote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfPlainString(ReadOnlySpan<byte> text, int at) =>
        NextStop(text, at) is var stop && At(text, stop) == '"' ? stop + 1 : -1;

    /// <summary>The next quote, backslash or control character, or the text's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextStop(ReadOnlySpan<byte> text, int at)
    {
        for (; Vector128.IsHardwareAccelerated
            && at <= text.Length - Vector128<byte>.Count; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(text.Slice(at, Vector128<byte>.Count));
            uint stops = (Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\\'))
                | Vector128.LessThan(bytes, Vector128.Create((byte)' '))).ExtractMostSignificantBits();
            if (stops != 0)
            {
                return at + BitOperations.TrailingZeroCount(stops);
            }
        }

        while (at < text.Length && text[at] is >= (byte)' ' and not ((byte)'"' or (byte)'\\'))
        {
            at++;
        }

        return at;
    }

    /// <summary>Moves on to the next byte that is no white space, and gives it, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Peek(ReadOnlySpan<byte> text, ref int at)
    {
        int next = At(text, at);
        while (next <= ' ' && next is ' ' or '\n' or '\r' or '\t')
        {
            next = At(text, ++at);
        }

        return next;
    }

    public static int EndOfScalar(ReadOnlySpan<byte> text, int at)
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

    private static int EndOfString(ReadOnlySpan<byte> text, int at)
    {
        while (At(text, at = NextStop(text, at)) == '\\')
        {
            int length = text[(at + 1)..] switch
            {
                [(byte)'"' or (byte)'\\' or (byte)'/' or (byte)'b' or (byte)'f' or (byte)'n' or (byte)'r' or (byte)'t',
                    ..] => 2,
                [(byte)'u', not ((byte)'d' or (byte)'D') and var a, var b, var c, var d, ..]
                    when IsHex(a) && IsHex(b) && IsHex(c) && IsHex(d) => 6,
                _ => 0,
            };
            if (length == 0)
            {
                return -1;
            }

            at += length;
        }

        return At(text, at) == '"' ? at + 1 : -1;
    }

    private static int EndOfArray(ReadOnlySpan<byte> text, int at, int depth)
    {
        if (Peek(text, ref at) == ']')
        {
            return at + 1;
        }

        while ((at = EndOfValue(text, at, depth)) >= 0 && Peek(text, ref at) == ',')
        {
            at++;
            Peek(text, ref at);
        }

        return At(text, at) == ']' ? at + 1 : -1;
    }

    private static int EndOfObject(ReadOnlySpan<byte> text, int at, int depth)
    {
        if (Peek(text, ref at) == '}')
        {
            return at + 1;
        }

        Span<Range> keys = stackalloc Range[MostKeys];
        for (int count = 0; count < MostKeys && Peek(text, ref at) == '"'; count++, at++)
        {
            int start = at;
            if ((at = EndOfPlainString(text, at + 1)) < 0 || IsAmong(text, keys[..count], keys[count] = start..at)
                || Peek(text, ref at) != ':')
            {
                return -1;
            }

            at++;
            Peek(text, ref at);
            if ((at = EndOfValue(text, at, depth)) < 0 || Peek(text, ref at) != ',')
            {
                return At(text, at) == '}' ? at + 1 : -1;
            }
        }

        return -1;
    }

    private static bool IsAmong(ReadOnlySpan<byte> text, ReadOnlySpan<Range> keys, Range key)
    {
        foreach (Range earlier in keys)
        {
            if (text[earlier].SequenceEqual(text[key]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsHex(byte digit) => char.IsAsciiHexDigit((char)digit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int At(ReadOnlySpan<byte> text, int at) => (uint)at < (uint)text.Length ? text[at] : -1;
}
