namespace FormKit.Validation.Dates;

/// <summary>Reads ISO 8601 dates and times strictly, whatever the machine's culture and time zone.</summary>
internal static class IsoDates
{
    private const int DateLength = 10;
    private const int TickDigits = 7;

    private static readonly TimeSpan LargestOffset = TimeSpan.FromHours(14);

    /// <summary>Reads <c>YYYY-MM-DD</c>.</summary>
    public static DateOnly? ReadDate(ReadOnlySpan<byte> text)
    {
        if (text is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _])
        {
            return null;
        }

        (int year, int month, int day) = (Number(text[..4]), Number(text[5..7]), Number(text[8..]));
        bool exists = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }

    /// <summary>Reads a date, or the day in <paramref name="zone"/> of a datetime.</summary>
    public static DateOnly? ReadDay(ReadOnlySpan<byte> text, TimeZoneInfo zone) =>
        ReadDate(text) ?? (ReadInstant(text, zone) is { } instant ? DayOf(instant, zone) : null);

    /// <summary>Reads a datetime, or the start in <paramref name="zone"/> of a date.</summary>
    public static DateTimeOffset? ReadMoment(ReadOnlySpan<byte> text, TimeZoneInfo zone) =>
        ReadDate(text) is { } day ? InZone(day.ToDateTime(TimeOnly.MinValue), zone) : ReadInstant(text, zone);

    /// <summary>Reads <c>YYYY-MM-DDTHH:MM[:SS[.F]][offset]</c>; with no offset it is a time in the zone.</summary>
    public static DateTimeOffset? ReadInstant(ReadOnlySpan<byte> text, TimeZoneInfo zone)
    {
        if (text.Length <= DateLength || text[DateLength] is not ((byte)'T' or (byte)'t'))
        {
            return null;
        }

        ReadOnlySpan<byte> rest = text[(DateLength + 1)..];
        int end = rest.IndexOfAny("Zz+-"u8);
        if (ReadDate(text[..DateLength]) is not { } day || ReadTime(end < 0 ? rest : rest[..end]) is not { } time)
        {
            return null;
        }

        if (end < 0)
        {
            return InZone(day.ToDateTime(time), zone);
        }

        return ReadOffset(rest[end..]) is { } offset ? At(day.ToDateTime(time), offset) : null;
    }

    /// <summary>Whether a valid datetime has no offset, and is a time that the zone's clocks jump over.</summary>
    public static bool IsSkipped(ReadOnlySpan<byte> text, TimeZoneInfo zone)
    {
        if (zone == TimeZoneInfo.Utc
            || text[DateLength..].ContainsAny("Zz+-"u8)
            || ReadInstant(text, TimeZoneInfo.Utc) is not { Year: > 1 and < 9999 } clock)
        {
            return false;
        }

        // IsInvalidTime misses a zone that changes its standard time, and one whose winter time is the exception.
        bool ExistsWith(TimeSpan offset) => zone.GetUtcOffset(clock - offset) == offset;

        return !ExistsWith(zone.GetUtcOffset(clock.AddDays(-1)))
            && !ExistsWith(zone.GetUtcOffset(clock.AddDays(1)))
            && !ExistsWith(zone.GetUtcOffset(clock));
    }

    public static DateOnly DayOf(DateTimeOffset instant, TimeZoneInfo zone) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, zone).DateTime);

    /// <summary>
    /// As in JavaScript, a time that the clocks skip or repeat takes the offset from before the change.
    /// </summary>
    public static DateTimeOffset? InZone(DateTime local, TimeZoneInfo zone)
    {
        bool unclear = zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local);
        return At(local, zone.GetUtcOffset(unclear ? local.AddDays(-1) : local));
    }

    private static DateTimeOffset? At(DateTime local, TimeSpan offset)
    {
        long utcTicks = local.Ticks - offset.Ticks;
        return utcTicks >= 0 && utcTicks <= DateTime.MaxValue.Ticks && offset.Duration() <= LargestOffset
            ? new DateTimeOffset(local.Ticks, offset)
            : null;
    }

    private static TimeOnly? ReadTime(ReadOnlySpan<byte> text)
    {
        (int second, long ticks) = text switch
        {
            [_, _, (byte)':', _, _] => (0, 0),
            [_, _, (byte)':', _, _, (byte)':', _, _] => (Number(text[6..]), 0),
            [_, _, (byte)':', _, _, (byte)':', _, _, (byte)'.' or (byte)',', _, ..] => (
                Number(text[6..8]), Ticks(text[9..])),
            _ => (-1, -1),
        };
        return second is >= 0 and < 60 && ticks >= 0
            && Number(text[..2]) is >= 0 and < 24 and var hour
            && Number(text[3..5]) is >= 0 and < 60 and var minute
                ? new TimeOnly(new TimeOnly(hour, minute, second).Ticks + ticks)
                : null;
    }

    private static TimeSpan? ReadOffset(ReadOnlySpan<byte> text)
    {
        (int hours, int minutes) = text switch
        {
            [(byte)'Z' or (byte)'z'] => (0, 0),
            [(byte)'Z' or (byte)'z', ..] => (-1, -1),
            [_, _, _] => (Number(text[1..]), 0),
            [_, _, _, _, _] or [_, _, _, (byte)':', _, _] => (Number(text[1..3]), Number(text[^2..])),
            _ => (-1, -1),
        };
        return hours >= 0 && minutes is >= 0 and < 60
            ? new TimeSpan(hours, minutes, 0) * (text[0] == '-' ? -1 : 1)
            : null;
    }

    private static long Ticks(ReadOnlySpan<byte> fraction)
    {
        if (fraction.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return -1;
        }

        int digits = Math.Min(fraction.Length, TickDigits);
        return Number(fraction[..digits]) * (long)Math.Pow(10, TickDigits - digits);
    }

    // Negative where the text holds anything but digits.
    private static int Number(ReadOnlySpan<byte> digits)
    {
        int number = 0;
        foreach (byte digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit))
            {
                return -1;
            }

            number = (number * 10) + (digit - '0');
        }

        return number;
    }
}
