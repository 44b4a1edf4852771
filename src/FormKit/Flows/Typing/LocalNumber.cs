using System.Globalization;

namespace FormKit.Flows.Typing;

/// <summary>
/// Reads a number as a culture writes it, keeping its digits. The framework's parser lets a group separator stand
/// anywhere, and so would read German <c>12.3</c> as 123.
/// </summary>
internal static class LocalNumber
{
    /// <summary>The number as JSON, or null.</summary>
    public static string? Read(string text, CultureInfo culture, bool allowGroups)
    {
        NumberFormatInfo format = culture.NumberFormat;
        bool negative = text is ['-' or '\u2212', ..];
        string[] halves = (negative || text is ['+', ..] ? text[1..] : text).Split(format.NumberDecimalSeparator);
        string[] groups = allowGroups ? halves[0].Split(GroupMarks(format.NumberGroupSeparator)) : [halves[0]];
        string whole = string.Concat(groups);
        string fraction = halves.Length == 2 ? halves[1] : "";
        if (halves.Length > 2 || (whole + fraction).Length == 0 || !(whole + fraction).All(char.IsAsciiDigit)
            || !IsGrouped(groups, format.NumberGroupSizes))
        {
            return null;
        }

        whole = whole.TrimStart('0').PadLeft(1, '0');
        return $"{(negative ? "-" : "")}{whole}{(fraction.Length > 0 ? "." : "")}{fraction}";
    }

    // People type a plain space or apostrophe where their culture has a typographic one.
    private static char[] GroupMarks(string separator) => separator switch
    {
        [var mark] when char.IsWhiteSpace(mark) => [' ', '\u00A0', '\u202F'],
        "'" or "\u2019" => ['\'', '\u2019'],
        [var mark] => [mark],
        _ => [' '],
    };

    private static bool IsGrouped(string[] groups, int[] sizes)
    {
        int SizeAt(int fromRight) => sizes.Length == 0 ? 0 : sizes[Math.Min(fromRight, sizes.Length - 1)];

        return groups.Length == 1
            || (groups[0] is [not '0', ..]
                && groups[0].Length <= SizeAt(groups.Length - 1)
                && groups.Skip(1).Reverse().Index().All(group => group.Item.Length == SizeAt(group.Index)));
    }
}
