using System.Globalization;
using System.Text;

namespace FormKit.Text;

/// <summary>The characters that show nothing, and the places where a word or an emoji needs one.</summary>
internal static class InvisibleMarks
{
    private const string BlackFlag = "\U0001F3F4";

    // A region's flag is the black flag and at most eight tags, each of which is a surrogate pair.
    private const int LongestFlag = 16;

    /// <summary>Whether Unicode calls the character a default ignorable code point.</summary>
    public static bool Contains(Rune rune) => rune.Value
        is 0x00AD or 0x034F or 0x061C or 0x115F or 0x1160 or 0x17B4 or 0x17B5 or (>= 0x180B and <= 0x180F)
        or (>= 0x200B and <= 0x200F) or (>= 0x202A and <= 0x202E) or (>= 0x2060 and <= 0x206F) or 0x3164
        or (>= 0xFE00 and <= 0xFE0F) or 0xFEFF or 0xFFA0 or (>= 0xFFF0 and <= 0xFFF8)
        or (>= 0x1BCA0 and <= 0x1BCA3) or (>= 0x1D173 and <= 0x1D17A) or (>= 0xE0000 and <= 0xE0FFF);

    /// <summary>Whether the character at this place shows nothing, and does not shape the one beside it.</summary>
    public static bool IsStray(Rune rune, string text, int at) => Contains(rune) && !IsNeeded(rune, text, at);

    private static bool IsNeeded(Rune mark, string text, int at)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, at);
        Rune previous = default;
        if (at > 0)
        {
            Rune.DecodeLastFromUtf16(before, out previous, out _);
        }

        return mark.Value switch
        {
            // From Arabic to Sinhala, a joiner chooses the shape of the letter before it, even at a word's end.
            0x200C or 0x200D => previous.Value is >= 0x0600 and <= 0x0DFF && IsPartOfWord(previous),

            // Mongolian's variation selectors and its vowel separator.
            >= 0x180B and <= 0x180F => previous.Value is >= 0x1820 and <= 0x18AA,

            // Fillers stand for the missing half of a Korean syllable.
            0x115F => text.AsSpan(at + 1) is [>= '\u1161' and <= '\u11A7', ..],
            0x1160 => previous.Value is >= 0x1100 and <= 0x115E,

            // A variation selector picks the form of an emoji or an ideograph. A digit needs one only in a keycap.
            (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF) =>
                !(previous.IsAscii || Rune.IsDigit(previous) || Rune.IsWhiteSpace(previous) || Contains(previous))
                || text.AsSpan(at + 1) is ['\u20E3', ..],
            >= 0xE0020 and <= 0xE007F =>
                before[Math.Max(at - LongestFlag, 0)..].Contains(BlackFlag, StringComparison.Ordinal),
            _ => false,
        };
    }

    private static bool IsPartOfWord(Rune rune) => Rune.IsLetter(rune)
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
