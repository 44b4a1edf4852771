using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace FormKit.Jobs;

/// <summary>Makes another system's words safe for any database and any terminal.</summary>
internal static class LogText
{
    public const int MaxLength = 1024;

    /// <summary>
    /// Shortens text, and puts U+FFFD for half a surrogate pair or a control character other than white space.
    /// </summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Clean(string? text)
    {
        if (text is null || (text.Length <= MaxLength && !text.AsSpan().ContainsAnyExceptInRange(' ', '~')))
        {
            return text;
        }

        Span<char> clean = stackalloc char[MaxLength];
        int length = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool isSafe = !Rune.IsControl(rune) || rune.Value is '\n' or '\r' or '\t';
            if (!(isSafe ? rune : Rune.ReplacementChar).TryEncodeToUtf16(clean[length..], out int written))
            {
                break;
            }

            length += written;
        }

        return new string(clean[..length]);
    }
}
