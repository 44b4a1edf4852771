using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FormKit.Text;

/// <summary>Undoes what keyboards and the clipboard do to text, without changing what a person sees in it.</summary>
internal static partial class TypedCharacters
{
    public const char ArabicDecimalMark = '\u066B';
    public const char ArabicGroupMark = '\u066C';

    private const int FullWidthOffset = 0xFEE0;

    // Unicode's own limit for safe text. Sorting a longer run of marks takes quadratic time.
    private const int MostMarksInARow = 30;

    private static readonly SearchValues<char> DirectionOpeners =
        SearchValues.Create("\u202A\u202B\u202D\u202E\u2066\u2067\u2068");

    /// <summary>Takes white space and invisible marks off both ends, but for a mark that the text needs.</summary>
    public static string Trim(string text)
    {
        (int start, int end) = (0, text.Length);
        while (start < end
            && Rune.DecodeFromUtf16(text.AsSpan(start), out Rune first, out int length) == OperationStatus.Done
            && IsBlank(first, text, start))
        {
            start += length;
        }

        while (end > start
            && Rune.DecodeLastFromUtf16(text.AsSpan(0, end), out Rune last, out int length) == OperationStatus.Done
            && IsBlank(last, text, end - length))
        {
            end -= length;
        }

        // A change of direction that begins inside the text keeps its end.
        bool endsDirection = end < text.Length && text[end] is '\u202C' or '\u2069'
            && text.AsSpan(start, end - start).ContainsAny(DirectionOpeners);
        return text[start..(endsDirection ? end + 1 : end)];
    }

    /// <summary>Takes out the invisible marks wherever they stand, but for those that words and emoji need.</summary>
    public static string Visible(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var visible = new StringBuilder(text.Length);
        int at = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (!InvisibleMarks.IsStray(rune, text, at))
            {
                visible.Append(text, at, rune.Utf16SequenceLength);
            }

            at += rune.Utf16SequenceLength;
        }

        return visible.ToString();
    }

    /// <summary>
    /// Joins letters with their combining marks (NFC). The variant ideographs that names are written with stay, though
    /// NFC would replace them.
    /// </summary>
    public static string Compose(string text)
    {
        if (Ascii.IsValid(text) || !CanBeComposed(text))
        {
            return text;
        }

        var composed = new StringBuilder(text.Length);
        (int start, int at) = (0, 0);
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (rune.Value is (>= 0xF900 and <= 0xFAFF) or (>= 0x2F800 and <= 0x2FA1F))
            {
                composed.Append(text[start..at].Normalize()).Append(text, at, rune.Utf16SequenceLength);
                start = at + rune.Utf16SequenceLength;
            }

            at += rune.Utf16SequenceLength;
        }

        return composed.Append(text[start..].Normalize()).ToString();
    }

    /// <summary>Writes as ASCII the full-width letters, digits and signs of East Asian keyboards.</summary>
    public static string Narrow(string text) =>
        Ascii.IsValid(text) ? text : string.Concat(Visible(text).Select(Narrow));

    /// <summary>For a number, a date or a code: writes any script's digits, dashes and spaces as ASCII.</summary>
    public static string WithAsciiDigits(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var plain = new StringBuilder(text.Length);
        foreach (Rune rune in Narrow(text).EnumerateRunes())
        {
            plain.Append(AsciiFor(rune) is { } ascii ? ascii.ToString() : rune.ToString());
        }

        return plain.ToString().Trim();
    }

    /// <summary>The same for a date, which also turns <c>2024年3月4日</c> into <c>2024-3-4</c>.</summary>
    public static string DateWithAsciiDigits(string text) =>
        Ascii.IsValid(text) ? text : DateWithUnits().Replace(WithAsciiDigits(text), "$1-$2-$3 ").TrimEnd();

    // Chinese, Japanese and Korean write "year", "month" and "day" after the numbers.
    [GeneratedRegex("^([0-9]{1,4}) ?[年년] ?([0-9]{1,2}) ?[月월] ?([0-9]{1,2}) ?[日일] ?")]
    private static partial Regex DateWithUnits();

    private static bool IsBlank(Rune rune, string text, int at) =>
        Rune.IsWhiteSpace(rune) || InvisibleMarks.IsStray(rune, text, at);

    private static bool IsMark(UnicodeCategory category) =>
        category is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    // The framework throws on half a surrogate pair, which reads here as U+FFFD, and on U+FFFE.
    private static bool CanBeComposed(string text)
    {
        int marks = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            marks = IsMark(Rune.GetUnicodeCategory(rune)) ? marks + 1 : 0;
            if (marks > MostMarksInARow || rune.Value is 0xFFFD or 0xFFFE)
            {
                return false;
            }
        }

        return true;
    }

    private static char Narrow(char character) => character switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(character - FullWidthOffset),
        '\u3002' or '\uFF61' => '.',
        '\u3000' => ' ',
        _ => character,
    };

    private static char? AsciiFor(Rune rune) => (rune.Value, Rune.GetUnicodeCategory(rune)) switch
    {
        (_, UnicodeCategory.DecimalDigitNumber) => (char)('0' + (int)Rune.GetNumericValue(rune)),
        (_, UnicodeCategory.SpaceSeparator) => ' ',

        // The minus sign, and the long-vowel marks that a Japanese keyboard's hyphen key gives.
        (_, UnicodeCategory.DashPunctuation) or (0x2212 or 0x30FC or 0xFF70, _) => '-',

        // The Arabic and the ideographic comma.
        (0x060C or 0x3001, _) => ',',
        _ => null,
    };
}
