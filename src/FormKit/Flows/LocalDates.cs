using System.Globalization;
using FormKit.Validation;

namespace FormKit.Flows;

/// <summary>Writes a moment as the answer to a date or a datetime question.</summary>
internal static class LocalDates
{
    public static string Write(DateTimeOffset moment, AnswerType type, TimeZoneInfo zone) =>
        TimeZoneInfo.ConvertTime(moment, zone)
            .ToString(
                type == AnswerType.DateTime ? "yyyy-MM-dd'T'HH:mm:ss" : "yyyy-MM-dd", CultureInfo.InvariantCulture);
}
