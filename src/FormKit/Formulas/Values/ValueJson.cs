using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.Formulas.Values;

/// <summary>Writes a formula's result as an answer.</summary>
internal static class ValueJson
{
    /// <summary>Gives the missing value for one that JSON cannot hold, such as NaN.</summary>
    /// <param name="value">The result.</param>
    /// <param name="calendar">With one, a date at the start of a day is written as <c>YYYY-MM-DD</c>.</param>
    public static JsonSlice ToJson(this Value value, ZonedCalendar? calendar) => value.Kind switch
    {
        ValueKind.Boolean => value.IsTruthy ? JsonSlice.True : JsonSlice.False,
        ValueKind.Number when double.IsFinite(value.Number) => JsonSlice.Of(Encoding.ASCII.GetBytes(value.AsText())),

        // Cutting a text can leave half a character, which the encoder replaces.
        ValueKind.Text => JsonSlice.Write(writer => writer.WriteStringValue(Encoding.UTF8.GetBytes(value.Text))),
        ValueKind.Date when DateText(value.Number, calendar) is { } text => JsonSlice.From(text),
        ValueKind.List => JsonSlice.Write(writer => WriteItems(writer, value.Items, calendar)),
        ValueKind.Object => value.Object,
        _ => default,
    };

    private static string? DateText(double moment, ZonedCalendar? calendar) =>
        calendar?.Local(moment) is { TimeOfDay.Ticks: 0 } day
            ? day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : ZonedCalendar.IsoText(moment);

    private static void WriteItems(Utf8JsonWriter writer, Value[] items, ZonedCalendar? calendar)
    {
        writer.WriteStartArray();
        foreach (Value item in items)
        {
            JsonSlice json = item.ToJson(calendar);
            writer.WriteRawValue((json.IsMissing ? JsonSlice.Null : json).Raw, skipInputValidation: true);
        }

        writer.WriteEndArray();
    }
}
