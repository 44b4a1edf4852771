using System.Text;
using System.Text.Unicode;

namespace FormKit.Text;

/// <summary>Reads text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
internal static class UnicodeText
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);
    private static readonly UnicodeEncoding Utf16Little = new(false, false, throwOnInvalidBytes: true);
    private static readonly UnicodeEncoding Utf16Big = new(true, false, throwOnInvalidBytes: true);
    private static readonly UTF32Encoding Utf32Little = new(false, false, throwOnInvalidCharacters: true);
    private static readonly UTF32Encoding Utf32Big = new(true, false, throwOnInvalidCharacters: true);

    /// <summary>Tells a text's encoding from its first four bytes.</summary>
    /// <param name="start">The start of the text. With no byte-order mark, its first character must be ASCII.</param>
    /// <param name="markLength">How many bytes the byte-order mark takes, or 0.</param>
    /// <returns>An encoding that throws on invalid bytes; UTF-8 where nothing says otherwise.</returns>
    public static Encoding Detect(ReadOnlySpan<byte> start, out int markLength)
    {
        (Encoding encoding, markLength) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (StrictUtf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Utf32Little, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Utf32Big, 4),
            [0xFF, 0xFE, ..] => (Utf16Little, 2),
            [0xFE, 0xFF, ..] => (Utf16Big, 2),
            [not 0, 0, 0, 0, ..] => (Utf32Little, 0),
            [0, 0, 0, not 0, ..] => (Utf32Big, 0),
            [not 0, 0, ..] => (Utf16Little, 0),
            [0, not 0, ..] => (Utf16Big, 0),
            _ => ((Encoding)StrictUtf8, 0),
        };
        return encoding;
    }

    /// <summary>Gives valid UTF-8 with no mark, copying only where the encoding is another.</summary>
    internal static bool TryToUtf8(ReadOnlyMemory<byte> bytes, out ReadOnlyMemory<byte> utf8, out TextFault? fault)
    {
        Encoding encoding = Detect(bytes.Span, out int markLength);
        utf8 = bytes[markLength..];
        fault = null;
        if (ReferenceEquals(encoding, StrictUtf8))
        {
            fault = Utf8.IsValid(utf8.Span) ? null : InvalidUtf8(utf8.Span);
            return fault is null;
        }

        try
        {
            utf8 = StrictUtf8.GetBytes(encoding.GetString(utf8.Span));
            return true;
        }
        catch (DecoderFallbackException)
        {
            fault = new TextFault(
                "",
                $"The text starts as {encoding.WebName.ToUpperInvariant()} but is cut short or holds half of a "
                + "surrogate pair. Save it as UTF-8.");
            return false;
        }
    }

    /// <summary>Encodes a string, refusing a lone surrogate rather than replacing it.</summary>
    internal static bool TryToUtf8(string text, out ReadOnlyMemory<byte> utf8, out TextFault? fault)
    {
        ReadOnlySpan<char> content = text.AsSpan().TrimStart('\uFEFF');
        var bytes = new byte[Encoding.UTF8.GetByteCount(content)];
        Utf8.FromUtf16(content, bytes, out int read, out int written, replaceInvalidSequences: false);
        utf8 = bytes;
        fault = read == content.Length ? null : TextFault.At(bytes, written, TextFault.LoneSurrogate);
        return fault is null;
    }

    private static TextFault InvalidUtf8(ReadOnlySpan<byte> bytes)
    {
        int offset = 0;
        while (Rune.DecodeFromUtf8(bytes[offset..], out _, out int length) == System.Buffers.OperationStatus.Done)
        {
            offset += length;
        }

        return TextFault.At(
            bytes,
            offset,
            $"The byte 0x{bytes[offset]:X2} is not UTF-8, so the text may be in a legacy code page. Save it as UTF-8.");
    }
}
