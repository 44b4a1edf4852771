using System.Globalization;

namespace FormKit.Records;

/// <summary>Reads and writes dates and times. Stored forms have a fixed width, so that they sort as text.</summary>
internal static class TimeText
{
    private const string DateFormat = "yyyy-MM-dd";

    private static readonly string[] TimeFormats = ["HH:mm:ss.FFFFFFF", "HH:mm"];

    private static readonly string[] InstantFormats =
    [
        .. from separator in (string[])["'T'", " "]
           from time in TimeFormats
           from zone in (string[])["K", " K", " 'UTC'", "zz"]
           select DateFormat + separator + time + zone,
        DateFormat,
    ];

    /// <summary>Spellings in which no number could be the day as well as the month. They are tried last.</summary>
    private static readonly string[] WordyFormats =
    [
        .. from day in (string[])
               ["yyyy-MM-dd", "yyyy/MM/dd", "d MMM yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy",
                   "ddd, d MMM yyyy"]
           from time in (string[])[" H:mm:ss", " H:mm", " h:mm:ss tt", " h:mm tt", ""]
           from zone in time.Length == 0 ? [""] : (string[])["", " zzz", " 'UTC'", " 'GMT'"]
           select day + time + zone,
    ];

    public static DateTimeOffset? ToInstant(object plain) => plain switch
    {
        DateTimeOffset instant => instant.ToUniversalTime(),
        DateOnly day => new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero),
        string text => AsWritten(text)?.ToUniversalTime(),
        _ => null,
    };

    /// <summary>An instant with the offset that it was written with, which is UTC if it names none.</summary>
    /// <remarks>It may be in quotes, as Liquid's <c>json</c> filter leaves it.</remarks>
    public static DateTimeOffset? AsWritten(string text) => text is ['"', not '"', .., '"']
        ? AsWritten(text[1..^1])
        : Parse(WithoutNanoseconds(text), InstantFormats) ?? Parse(text, WordyFormats);

    public static string? StoreInstant(object plain) =>
        ToInstant(plain)?.UtcDateTime.ToString("O", CultureInfo.InvariantCulture);

    public static string? StoreDate(object plain) => plain switch
    {
        DateOnly day => Show(day),
        string text when DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, default, out _) => text,
        _ => null,
    };

    public static string? StoreTime(object plain) => plain switch
    {
        TimeOnly time => time.ToString("O", CultureInfo.InvariantCulture),
        string text when TimeOnly.TryParseExact(
            text, TimeFormats, CultureInfo.InvariantCulture, default, out TimeOnly time) => StoreTime(time),
        _ => null,
    };

    /// <summary>ISO 8601, with no fraction where it is zero.</summary>
    public static string Show(object plain) => plain switch
    {
        DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
        TimeOnly time => time.ToString(TimeFormats[0], CultureInfo.InvariantCulture),
        _ => ((DateTimeOffset)plain).UtcDateTime
            .ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture),
    };

    /// <summary>The precision that every store keeps for a record's own times.</summary>
    public static DateTimeOffset ToMicroseconds(DateTimeOffset time) =>
        new(time.UtcTicks - (time.UtcTicks % TimeSpan.TicksPerMicrosecond), TimeSpan.Zero);

    private static DateTimeOffset? Parse(string text, string[] formats) => DateTimeOffset.TryParseExact(
        text,
        formats,
        CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal,
        out DateTimeOffset instant)
        ? instant
        : null;

    private static string WithoutNanoseconds(string text)
    {
        const int TickDigits = 7;
        int start = text.IndexOf('.', StringComparison.Ordinal) + 1;
        int end = start;
        while (start > 0 && end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        return end - start > TickDigits ? text.Remove(start + TickDigits, end - start - TickDigits) : text;
    }
}
