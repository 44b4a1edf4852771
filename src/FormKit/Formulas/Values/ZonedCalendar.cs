using System.Globalization;

namespace FormKit.Formulas.Values;

/// <summary>Reads dates, and moves between a moment and what the clocks of one time zone show.</summary>
internal sealed class ZonedCalendar(TimeZoneInfo zone)
{
    private const int LongestText = 40;

    private static readonly string[] Spellings =
    [
        "yyyy-M-d", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy/M/d", "M/d/yyyy", "M-d-yyyy", "MMMM d, yyyy", "MMM d, yyyy",
        "d MMMM yyyy",
        "d MMM yyyy",
    ];

    // Two days inside what DateTime holds, so that no time zone leads outside it.
    private static readonly double Earliest = Milliseconds(DateTime.MinValue.AddDays(2));
    private static readonly double Latest = Milliseconds(DateTime.MaxValue.AddHours(-15));

    /// <summary>The moment as JavaScript writes it in JSON; null for an invalid date.</summary>
    public static string? IsoText(double moment) =>
        Utc(moment)?.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static double Milliseconds(DateTime time) =>
        Math.Floor((time - DateTime.UnixEpoch).TotalMilliseconds);

    /// <summary>The moment that a value names; NaN where it names none.</summary>
    public double Read(Value value) =>
        value.IsText || value.IsList ? Read(value.AsText().Trim()) : Math.Truncate(value.AsNumber());

    /// <summary>What the clocks show; null for an invalid date.</summary>
    public DateTime? Local(double moment) => Utc(moment) is { } utc
        ? DateTime.SpecifyKind(TimeZoneInfo.ConvertTimeFromUtc(utc, zone), DateTimeKind.Unspecified)
        : null;

    /// <summary>The moment after the clocks' reading has been changed; NaN where that is out of range.</summary>
    public double Change(double moment, Func<DateTime, DateTime> change)
    {
        try
        {
            return Local(moment) is { } local ? FromLocal(change(local)) : double.NaN;
        }
        catch (ArgumentOutOfRangeException)
        {
            return double.NaN;
        }
    }

    private static DateTime? Utc(double moment) =>
        moment >= Earliest && moment <= Latest
            ? DateTime.UnixEpoch.AddTicks((long)moment * TimeSpan.TicksPerMillisecond)
            : null;

    private double Read(string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (text.Length > LongestText)
        {
            return double.NaN;
        }

        if (DateTime.TryParseExact(text, Spellings, culture, DateTimeStyles.AdjustToUniversal, out DateTime time))
        {
            return time.Kind == DateTimeKind.Utc ? Milliseconds(time) : FromLocal(time);
        }

        return DateTime.TryParseExact(text, ["yyyy-MM", "yyyy"], culture, DateTimeStyles.None, out time)
            ? Milliseconds(time)
            : double.NaN;
    }

    // As in JavaScript, a time that the clocks skip or repeat takes the offset from before the change.
    private double FromLocal(DateTime local)
    {
        TimeSpan offset = zone.IsAmbiguousTime(local)
            ? zone.GetAmbiguousTimeOffsets(local).Max()
            : zone.GetUtcOffset(zone.IsInvalidTime(local) ? local.AddDays(-1) : local);
        return Milliseconds(local) - offset.TotalMilliseconds;
    }
}
