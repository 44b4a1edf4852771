using System.Globalization;
using Fluid;
using Fluid.Filters;
using FormKit.Validation.Dates;

namespace FormKit.Sites;

/// <summary>Filters on times. A date is its ISO text, and the default zone is UTC.</summary>
internal static class TimeFilters
{
    public static (string Names, Filter Filter)[] All =>
    [
        ("to_time", call => call.Input.IsBlank() ? null : Time(call, Formatted(call), Zone(call[0]))),
        ("to_date", call => call.Input.IsBlank() ? null : Day(Time(call, call.Input))),
        ("add_to_time", call => Add(Time(call, call.Input), call.NumberAt(0, 1), call.TextAt(1, "d"))),
        ("date_add add_to_date", call => Day(Add(Time(call, call.Input), call.NumberAt(0, 1), call.TextAt(1, "d")))),
        ("time_diff", call => Math.Round(
            (decimal)((Time(call, call[0]) - Time(call, call.Input)) / Unit(call.TextAt(1, "ms")))
                + 0.0m, call.NumberAt(2, 3))),
        ("is_date_before date_before", call => Time(call, call.Input) < Time(call, call[0])),
        ("is_date_in_past", call => Time(call, call.Input) < call.Rendering.Now()),
        ("is_parsable_date", call => Parse(call, call.Input, TimeZoneInfo.Utc) is not null),
        ("strftime", call => Format(call, call[0].Text(), call[1])),
        ("l localize", Localize),
    ];

    /// <summary>Reads a time that does not depend on the clock.</summary>
    public static DateTimeOffset? Absolute(FluidValue value, TimeZoneInfo zone)
    {
        const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AdjustToUniversal;
        string text = value.Text().Replace(" UTC", "Z", StringComparison.Ordinal);
        return value switch
        {
            DateTimeValue => value.Instant(),
            StringValue when DateTime.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, default, out var day) =>
                InZone(day),
            _ when long.TryParse(text, CultureInfo.InvariantCulture, out long seconds) =>
                seconds >= DateTimeOffset.MinValue.ToUnixTimeSeconds() && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
                    ? DateTimeOffset.FromUnixTimeSeconds(seconds)
                    : null,
            _ when DateTime.TryParse(text, CultureInfo.InvariantCulture, Styles, out DateTime time) => InZone(time),
            _ => null,
        };

        DateTimeOffset InZone(DateTime time) =>
            new(time, time.Kind == DateTimeKind.Utc ? TimeSpan.Zero : zone.GetUtcOffset(time));
    }

    // The input as ISO text, where the second argument says how it is written.
    private static FluidValue Formatted(FilterCall call)
    {
        if (call[1].TextOrNull() is not { } format || call.Input is not StringValue)
        {
            return call.Input;
        }

        string pattern = string.Concat(format.Split('%').Select((piece, at) => at == 0 || piece.Length == 0
            ? Literal(piece)
            : PatternOf(piece[0]) + Literal(piece[1..])));
        return DateTime.TryParseExact(
            call.Text, pattern, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time)
            ? Values.Of(time.ToString("O", CultureInfo.InvariantCulture))
            : throw new ArgumentException($"The value is not a time of the form '{format}'.");

        static string Literal(string text) => string.Concat(text.Select(letter => $"\\{letter}"));
    }

    private static string PatternOf(char directive) => directive switch
    {
        'Y' => "yyyy",
        'y' => "yy",
        'm' => "M",
        'b' => "MMM",
        'B' => "MMMM",
        'd' or 'e' => "d",
        'H' => "H",
        'I' => "h",
        'M' => "mm",
        'S' => "ss",
        'p' => "tt",
        'z' => "K",
        'F' => "yyyy-MM-dd",
        'T' => "HH:mm:ss",
        _ => throw new ArgumentException($"A time cannot be read by '%{directive}'."),
    };

    private static DateTimeOffset? Parse(FilterCall call, FluidValue value, TimeZoneInfo zone) => Absolute(value, zone)
        ?? DatePhrase.Parse(value.Text() is ['i', 'n', ' ', .. var wait] ? $"{wait} from now" : value.Text(), zone)
            ?.Resolve(call.Rendering.Now());

    private static DateTimeOffset Time(FilterCall call, FluidValue value, TimeZoneInfo? zone = null) =>
        value is DateTimeValue && zone is null
            ? value.Instant()
            : TimeZoneInfo.ConvertTime(
                Parse(call, value, zone ?? TimeZoneInfo.Utc)
                    ?? throw new ArgumentException("The value is not a date or a time."),
                zone ?? TimeZoneInfo.Utc);

    private static TimeZoneInfo? Zone(FluidValue name) =>
        name.TextOrNull() is { } id ? TimeZoneInfo.FindSystemTimeZoneById(id) : null;

    private static string Day(DateTimeOffset time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static DateTimeOffset Add(DateTimeOffset time, int count, string unit) => unit switch
    {
        "y" or "year" or "years" => time.AddYears(count),
        "mo" or "month" or "months" => time.AddMonths(count),
        _ => time + (Unit(unit) * count),
    };

    private static TimeSpan Unit(string unit) => unit switch
    {
        "ms" or "millisecond" or "milliseconds" => TimeSpan.FromMilliseconds(1),
        "s" or "second" or "seconds" => TimeSpan.FromSeconds(1),
        "m" or "minute" or "minutes" => TimeSpan.FromMinutes(1),
        "h" or "hour" or "hours" => TimeSpan.FromHours(1),
        "d" or "day" or "days" => TimeSpan.FromDays(1),
        "w" or "week" or "weeks" => TimeSpan.FromDays(7),
        _ => throw new ArgumentException($"'{unit}' is not a unit of time. Use ms, s, m, h, d or w."),
    };

    private static FluidValue? Localize(FilterCall call)
    {
        string name = call.TextAt(0, "default");
        Visit visit = call.Rendering.Visit;
        object? translated = visit.Site.Translations.Find(visit.Language, $"time.formats.{name}")
            ?? visit.Site.Translations.Find(visit.Language, $"date.formats.{name}");
        string format = translated as string ?? name switch
        {
            "long" => "%B %-d, %Y %H:%M",
            "short" => "%d %b %H:%M",
            _ => name.Contains('%', StringComparison.Ordinal) ? name : "%a, %b %-d, %Y at %H:%M",
        };
        return Format(call, format, call[1]);
    }

    private static FluidValue? Format(FilterCall call, string format, FluidValue zone) => call.Input.IsBlank()
        ? null
        : MiscFilters.Date(
            Values.Of(Time(call, call.Input, Zone(zone))), new FilterArguments(Values.Of(format)), call.Rendering)
            .AsTask().GetAwaiter().GetResult();
}
