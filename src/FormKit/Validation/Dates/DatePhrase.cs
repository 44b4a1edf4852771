using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FormKit.Validation.Dates;

/// <summary>A date or time that a rule names: fixed, or relative such as <c>10 minutes ago</c>.</summary>
internal sealed partial class DatePhrase
{
    private readonly Func<DateTimeOffset, DateTimeOffset?> _fromNow;

    private DatePhrase(Func<DateTimeOffset, DateTimeOffset?> fromNow)
    {
        _fromNow = fromNow;
    }

    public static DatePhrase? Parse(string text, TimeZoneInfo zone)
    {
        if (ParseFixed(text.Trim(), zone) is { } moment)
        {
            return new DatePhrase(_ => moment);
        }

        string words = string.Join(' ', text.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return words switch
        {
            "now" => new DatePhrase(now => now),
            "today" => OnCalendar(zone, local => local.Date),
            "yesterday" => OnCalendar(zone, local => local.Date.AddDays(-1)),
            "tomorrow" => OnCalendar(zone, local => local.Date.AddDays(1)),
            _ => Distance().Match(words) is { Success: true } distance ? Relative(distance, zone) : null,
        };
    }

    public DateTimeOffset Resolve(DateTimeOffset now) => _fromNow(now) ?? DateTimeOffset.MinValue;

    [GeneratedRegex(
        "^(?<in>in )?(?<count>[0-9]{1,6}|an?) (?<unit>second|minute|hour|day|week|month|year)s?"
        + @"(?(in)| (?:(?<ago>ago)|from now|from today))\z")]
    private static partial Regex Distance();

    // Rules are also written as "2020-02-07 15:29:43 UTC" and "Fri Feb 07 15:29:43 2020 UTC".
    private static DateTimeOffset? ParseFixed(string text, TimeZoneInfo zone)
    {
        string iso = text.Length > 10 && text[10] == ' '
            ? $"{text[..10]}T{text[11..].Replace("UTC", "Z", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal)}"
            : text;
        return DateTimeOffset.TryParseExact(
            text,
            "ddd MMM dd HH:mm:ss yyyy 'UTC'",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset spelled)
            ? spelled
            : IsoDates.ReadMoment(Encoding.UTF8.GetBytes(iso), zone);
    }

    private static DatePhrase? Relative(Match distance, TimeZoneInfo zone)
    {
        const int MostYears = 1000;
        int size = int.TryParse(distance.Groups["count"].ValueSpan, CultureInfo.InvariantCulture, out int read)
            ? read
            : 1;
        int count = distance.Groups["ago"].Success ? -size : size;

        // Days and longer move on the calendar, so that they keep the time of day across a change of the clocks.
        return distance.Groups["unit"].Value switch
        {
            "second" => new DatePhrase(now => now.AddSeconds(count)),
            "minute" => new DatePhrase(now => now.AddMinutes(count)),
            "hour" => new DatePhrase(now => now.AddHours(count)),
            "day" when size <= MostYears * 365 => OnCalendar(zone, local => local.AddDays(count)),
            "week" when size <= MostYears * 52 => OnCalendar(zone, local => local.AddDays(7 * count)),
            "month" when size <= MostYears * 12 => OnCalendar(zone, local => local.AddMonths(count)),
            "year" when size <= MostYears => OnCalendar(zone, local => local.AddYears(count)),
            _ => null,
        };
    }

    private static DatePhrase OnCalendar(TimeZoneInfo zone, Func<DateTime, DateTime> move) =>
        new(now => IsoDates.InZone(move(TimeZoneInfo.ConvertTime(now, zone).DateTime), zone));
}
