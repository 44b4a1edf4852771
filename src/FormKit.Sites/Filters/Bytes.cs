using System.Buffers;
using System.Text;

namespace FormKit.Sites;

/// <summary>
/// Ruby's texts may hold any bytes, such as a raw digest. Here a byte that is no UTF-8 becomes half a surrogate pair,
/// which no real text has, so that it passes through variables and <c>append</c> unharmed.
/// </summary>
internal static class Bytes
{
    private const char FirstStandIn = '\uDC80';
    private const char LastStandIn = '\uDCFF';
    private const int StandInOffset = 0xDC00;

    public static string ToText(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        Span<char> pair = stackalloc char[2];
        while (!bytes.IsEmpty)
        {
            bool valid = Rune.DecodeFromUtf8(bytes, out Rune rune, out int length) == OperationStatus.Done;
            _ = valid ? text.Append(pair[..rune.EncodeToUtf16(pair)]) : text.Append((char)(StandInOffset + bytes[0]));
            bytes = bytes[(valid ? length : 1)..];
        }

        return text.ToString();
    }

    public static byte[] Of(ReadOnlySpan<char> text)
    {
        const int LongestRune = 4;
        var bytes = new ArrayBufferWriter<byte>(text.Length + LongestRune);
        while (!text.IsEmpty)
        {
            Rune.DecodeFromUtf16(text, out Rune rune, out int length);
            if (text[0] is >= FirstStandIn and <= LastStandIn)
            {
                bytes.Write([(byte)(text[0] - StandInOffset)]);
            }
            else
            {
                bytes.Advance(rune.EncodeToUtf8(bytes.GetSpan(LongestRune)));
            }

            text = text[length..];
        }

        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>Reads either alphabet, with or without padding, and skips other characters as Ruby does.</summary>
    public static byte[] FromBase64(string text)
    {
        const int Group = 4;
        string digits = string.Concat(text.Replace('-', '+').Replace('_', '/').TakeWhile(one => one != '=')
            .Where(one => char.IsAsciiLetterOrDigit(one) || one is '+' or '/'));
        digits = digits.Length % Group == 1 ? digits[..^1] : digits;
        return Convert.FromBase64String(digits.PadRight((digits.Length + Group - 1) / Group * Group, '='));
    }

    /// <summary>With padding, as Ruby writes it.</summary>
    public static string ToUrlSafeBase64(byte[] bytes) =>
        Convert.ToBase64String(bytes).Replace('+', '-').Replace('/', '_');
}
