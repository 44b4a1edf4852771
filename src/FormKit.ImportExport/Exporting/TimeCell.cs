using System.Globalization;

namespace FormKit.ImportExport;

/// <summary>A time in a sheet.</summary>
/// <param name="Clock">What a workbook's date cell shows. Such a cell has no zone.</param>
/// <param name="Text">What CSV has, and a workbook where a date cell could not hold it.</param>
internal sealed record TimeCell(DateTime Clock, string Text)
{
    /// <summary>A time in the zone that was asked for, or else in UTC.</summary>
    public static TimeCell Of(DateTimeOffset time, TimeZoneInfo? zone)
    {
        if (zone is null)
        {
            return new TimeCell(time.UtcDateTime, TimeText.Show(time));
        }

        DateTimeOffset local = TimeZoneInfo.ConvertTime(time, zone);
        return new TimeCell(
            local.DateTime, local.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture));
    }

    public override string ToString() => Text;
}
