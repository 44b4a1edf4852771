using System.Globalization;
using System.Text.RegularExpressions;

namespace FormKit.Validation.Wording;

/// <summary>A built-in language, with the culture that writes the numbers and dates in its texts.</summary>
internal sealed partial record Locale(BuiltInLanguage Language, CultureInfo Culture)
{
    private const int Kilobyte = 1024;
    private const int Megabyte = Kilobyte * Kilobyte;

    /// <summary>
    /// Fills <c>%{name}</c> placeholders in one pass, so that one typed into an answer stays text. Those that have no
    /// value stay too.
    /// </summary>
    public static string Fill(string text, Func<string, string?> valueOf) =>
        Placeholder().Replace(text, match => valueOf(match.Groups[1].Value) ?? match.Value);

    /// <summary>Keeps a value such as <c>(999) 999-9999</c> in its own order inside right-to-left text.</summary>
    public string Isolate(string value) =>
        Language.IsRightToLeft && !value.All(char.IsAsciiDigit) ? $"\u2068{value}\u2069" : value;

    /// <summary>
    /// Keeps a pattern on one line in right-to-left text, where its halves would be read in the wrong order.
    /// </summary>
    public string Unbroken(string pattern) => Language.IsRightToLeft
        ? pattern.Replace(' ', '\u00A0').Replace("-", "-\u2060", StringComparison.Ordinal)
        : pattern;

    /// <summary>Writes a JSON number. The digits stay ASCII, so the Arabic decimal mark would not suit them.</summary>
    public string Number(string json) =>
        Culture.NumberFormat.NumberDecimalSeparator == "," ? json.Replace('.', ',') : json;

    public string Size(long bytes)
    {
        (string key, double amount) = bytes switch
        {
            < Kilobyte => ("size.bytes", bytes),
            < Megabyte => ("size.kilobytes", Math.Round((double)bytes / Kilobyte, 1)),
            _ => ("size.megabytes", Math.Round((double)bytes / Megabyte, 1)),
        };
        return Fill(Language.TextOf(key, bytes), _ => Number(amount.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>Writes a date in full, and in the Gregorian calendar, which is the one that date inputs use.</summary>
    public string Date(DateTime local, bool withTime)
    {
        var formats = (DateTimeFormatInfo)Culture.DateTimeFormat.Clone();
        if (formats.Calendar is not GregorianCalendar)
        {
            formats.Calendar = Culture.OptionalCalendars.OfType<GregorianCalendar>().First();
        }

        return local.ToString(withTime ? "f" : "D", formats);
    }

    [GeneratedRegex(@"%\{([a-z]+)\}")]
    private static partial Regex Placeholder();
}
