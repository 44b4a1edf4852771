using System.Globalization;
using System.Text.RegularExpressions;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>A written date taken apart, before the order of its numbers is known.</summary>
/// <param name="Numbers">Three in the order written, with a month's name turned into its number.</param>
/// <param name="Order">The order, where a name or a year that comes first fixes it.</param>
/// <param name="HasShortYear">Whether the year has two digits.</param>
/// <param name="HasDots">Whether it is written as <c>3.4.2024</c>.</param>
/// <param name="Clock">The time of day and its offset, where it has them.</param>
internal sealed partial record DateText(
    int[] Numbers,
    DateOrder? Order,
    bool HasShortYear,
    bool HasDots,
    ClockText? Clock)
{
    private const int MonthsInYear = 12;
    private const int LongestDate = 120;

    private static readonly Lazy<Dictionary<string, int>> Months = new(FindMonths);

    public Spellings Shows => (Order, Numbers) switch
    {
        (null, [> MonthsInYear, <= MonthsInYear, _]) => Spellings.DayFirst,
        (null, [<= MonthsInYear, > MonthsInYear, _]) => Spellings.MonthFirst,
        _ => Spellings.None,
    };

    public static DateText? Parse(string text)
    {
        if (text.Length > LongestDate)
        {
            return null;
        }

        text = TypedCharacters.DateWithAsciiDigits(text);
        ClockText? clock = ClockText.TakeFromEnd(ref text);
        if (Numeric().Match(text) is { Success: true } numeric)
        {
            string[] parts = [.. numeric.Groups["n"].Captures.Select(part => part.Value)];
            bool yearFirst = parts[0].Length == 4;
            return new DateText(
                Array.ConvertAll(parts, Number),
                yearFirst ? DateOrder.YearMonthDay : null,
                !yearFirst && parts[2].Length < 4,
                text.Contains('.'),
                clock);
        }

        return Named().Match(text) is { Success: true, Groups: var found }
            && Months.Value.TryGetValue(found["month"].Value.ToUpperInvariant(), out int month)
            ? new DateText(
                [Number(found["day"].Value), month, Number(found["year"].Value)],
                DateOrder.DayMonthYear,
                found["year"].Length == 2,
                HasDots: false,
                clock)
            : null;
    }

    /// <summary>The day, or null where the calendar has none such.</summary>
    public DateOnly? In(DateOrder order, int latestYear)
    {
        (int year, int month, int day) = order switch
        {
            DateOrder.DayMonthYear => (Numbers[2], Numbers[1], Numbers[0]),
            DateOrder.MonthDayYear => (Numbers[2], Numbers[0], Numbers[1]),
            _ => (Numbers[0], Numbers[1], Numbers[2]),
        };
        year = HasShortYear ? latestYear - ((latestYear - year) % 100) : year;
        return
            year is >= 1 and <= 9999
            && month is >= 1 and <= MonthsInYear
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    // No name means two months in these languages. A host without culture data knows English only.
    private static Dictionary<string, int> FindMonths()
    {
        Dictionary<string, int> months = new() { ["SEPT"] = 9 };
        IEnumerable<CultureInfo> cultures = CultureInfo.GetCultures(CultureTypes.NeutralCultures)
            .Where(culture => culture.Name is "de" or "es" or "fr" or "it" or "nl" or "pt");
        foreach (DateTimeFormatInfo format in cultures
                .Prepend(CultureInfo.InvariantCulture)
                .Select(one => one.DateTimeFormat))
        {
            foreach ((int index, string name) in format.MonthNames.Index().Concat(format.AbbreviatedMonthNames.Index()))
            {
                months.TryAdd(name.TrimEnd('.').ToUpperInvariant(), index + 1);
            }
        }

        return months;
    }

    [GeneratedRegex("""
        ^(?: (?<n>[0-9]{4}) (?<mark>[-/.]) \ ? (?<n>[0-9]{1,2}) \k<mark> \ ? (?<n>[0-9]{1,2}) \.?
           | (?<n>[0-9]{1,2}) (?<mark>[-/.]) \ ? (?<n>[0-9]{1,2}) \k<mark> \ ? (?<n>[0-9]{4}|[0-9]{2})
           | (?<n>[12][0-9]{3}) (?<n>[01][0-9]) (?<n>[0-3][0-9]) )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Numeric();

    [GeneratedRegex("""
        ^(?:\p{L}+\.?,?\s+)?
        (?: (?<day>[0-9]{1,2}) (?:st|nd|rd|th|er|\.)? [-/\s]* (?:(?:of|de)\s)? (?<month>\p{L}+) \.?
          | (?<month>\p{L}+) \.? [-/\s]* (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? (?![0-9]) )
        [-/,\s]* (?:de\s)? (?<year>[0-9]{4}|[0-9]{2})$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Named();
}
