using System.Text.RegularExpressions;
using FormKit.Json;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Dates;

/// <summary>Says why an answer is no date, or no date and time.</summary>
internal static partial class DateFaults
{
    private static readonly Message InvalidDate = new("invalid_date");
    private static readonly Message InvalidDateTime = new("invalid_datetime");
    private static readonly Message ShortYearOfDate = new("invalid_date") { Key = "invalid_date.year" };
    private static readonly Message ShortYearOfDateTime = new("invalid_datetime") { Key = "invalid_date.year" };
    private static readonly Message SkippedTime = new("invalid_datetime") { Key = "invalid_datetime.skipped" };

    public static Message? OfDate(JsonSlice value)
    {
        if (value.IsString && IsoDates.ReadDate(value.Text) is not null)
        {
            return null;
        }

        return HasShortYear(value) ? ShortYearOfDate : InvalidDate;
    }

    public static Message? OfDateTime(JsonSlice value, TimeZoneInfo zone)
    {
        if (value.IsString && IsoDates.ReadInstant(value.Text, zone) is not null)
        {
            return IsoDates.IsSkipped(value.Text, zone) ? SkippedTime : null;
        }

        return HasShortYear(value) ? ShortYearOfDateTime : InvalidDateTime;
    }

    private static bool HasShortYear(JsonSlice value) => ShortYear().IsMatch(value.AsString() ?? "");

    // Three numbers, none of which has four digits that could be a year.
    [GeneratedRegex("^0?[0-9]{1,3}[-/. ] ?[0-9]{1,2}[-/. ] ?0?[0-9]{1,3}(?![0-9])")]
    private static partial Regex ShortYear();
}
