using System.Globalization;

namespace FormKit.Cli.Validating;

/// <summary>A clock that always shows one time. Its timers are real, so time limits still pass.</summary>
internal sealed class FixedClock(DateTimeOffset now) : TimeProvider
{
    private static readonly string[] Formats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd"];

    /// <summary>A time with no offset is one in the flow's zone, as an answer's is.</summary>
    public static FixedClock Parse(string text, string? zoneId)
    {
        if (!DateTime.TryParseExact(
                text,
                Formats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AdjustToUniversal,
                out DateTime time) || time.Year is < 1000 or > 8999)
        {
            throw new UsageException($"'{text}' is no time. Write one such as 2030-01-31T09:00:00Z.");
        }

        TimeZoneInfo zone =
            time.Kind == DateTimeKind.Utc || zoneId is null
                ? TimeZoneInfo.Utc
                : TimeZoneInfo.FindSystemTimeZoneById(zoneId);
        return new FixedClock(new DateTimeOffset(time, zone.GetUtcOffset(time)));
    }

    public override DateTimeOffset GetUtcNow() => now.ToUniversalTime();
}
