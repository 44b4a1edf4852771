using System.Globalization;
using System.Text.RegularExpressions;

namespace FormKit.Validation.Wording;

/// <summary>
/// Markdown has no escapes inside code. An answer there is written with padded character references, which are text
/// wherever they land, and which a page tells from the author's own and reads back.
/// </summary>
internal static partial class CodeEscapes
{
    /// <summary>Whether each of these texts, read in a row, ends between backticks.</summary>
    public static bool[] FindCode(string[] literals)
    {
        bool[] inCode = new bool[literals.Length];
        int runs = 0;
        for (int at = 0; at < literals.Length; at++)
        {
            runs += Backticks().Count(literals[at]);
            inCode[at] = runs % 2 == 1;
        }

        return inCode;
    }

    // An empty answer would join the backticks around it.
    public static string Write(string text) => text.Length == 0
        ? " "
        : string.Concat(text.ReplaceLineEndings(" ").Select(character =>
            char.IsAscii(character) && (char.IsPunctuation(character) || char.IsSymbol(character))
                ? $"&#{(int)character:0000000};"
                : $"{character}"));

    public static string Read(string code) =>
        Reference().Replace(code, one => $"{(char)int.Parse(one.Groups[1].ValueSpan, CultureInfo.InvariantCulture)}");

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();

    [GeneratedRegex("&#0000([0-9]{3});")]
    private static partial Regex Reference();
}
