using System.Globalization;
using TimeZoneConverter;

namespace FormKit.Sites;

/// <summary>Finds a time zone by its IANA name, its name in Rails, or its distance from UTC.</summary>
internal static class Zones
{
    private const int MostHours = 13;

    /// <summary>Liquid's <c>context.globals.time_zones</c>.</summary>
    public static HashValue Describe(DateTimeOffset now)
    {
        string[] american =
        [
            "Hawaii", "Alaska", "Pacific Time (US & Canada)", "Arizona", "Mountain Time (US & Canada)",
            "Central Time (US & Canada)", "Eastern Time (US & Canada)", "Indiana (East)",
        ];
        return Values.Hash(("all", List(TZConvert.KnownRailsTimeZoneNames)), ("us_zones", List(american)));

        IEnumerable<HashValue> List(IEnumerable<string> names) =>
            from name in names
            let zone = TZConvert.TryGetTimeZoneInfo(TZConvert.RailsToIana(name), out TimeZoneInfo? found) ? found : null
            where zone is not null
            let offset = now.ToOffset(zone.BaseUtcOffset).ToString("zzz", CultureInfo.InvariantCulture)
            orderby zone.BaseUtcOffset, name
            select Values.Hash(
                ("name", name),
                ("formatted_name", $"(GMT{offset}) {name}"),
                ("formatted_offset", offset),
                ("utc_offset", (long)zone.BaseUtcOffset.TotalSeconds),
                ("friendly_name_with_region", TZConvert.RailsToIana(name).Replace("/", " - ", StringComparison.Ordinal)
                    .Replace('_', ' ')),
                ("friendly_name_without_region", TZConvert.RailsToIana(name).Split('/')[^1].Replace('_', ' ')));
    }

    /// <summary>The short name of a zone at a time, such as <c>CEST</c>, or else the time's offset.</summary>
    public static string Abbreviate(TimeZoneInfo? zone, DateTimeOffset time)
    {
        string? id = zone is null ? null : TZConvert.TryWindowsToIana(zone.Id, out string? iana) ? iana : zone.Id;
        if (id is not null && NodaTime.DateTimeZoneProviders.Tzdb.GetZoneOrNull(id) is { } known)
        {
            return known.GetZoneInterval(NodaTime.Instant.FromDateTimeOffset(time)).Name;
        }

        return time.Offset == TimeSpan.Zero ? "UTC" : time.ToString("zzz", CultureInfo.InvariantCulture);
    }

    public static TimeZoneInfo Find(string name)
    {
        if (double.TryParse(name, CultureInfo.InvariantCulture, out double distance))
        {
            TimeSpan offset =
                Math.Abs(distance) <= MostHours ? TimeSpan.FromHours(distance) : TimeSpan.FromSeconds(distance);
            return TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }

        return TZConvert.TryGetTimeZoneInfo(
            TZConvert.TryRailsToIana(name, out string? iana) ? iana : name, out TimeZoneInfo? zone)
            ? zone
            : throw new ArgumentException($"'{name}' is not a time zone. Use a name such as Europe/Warsaw or Warsaw.");
    }
}
