using System.Globalization;
using System.Text.Json;

namespace FormKit.Records;

/// <summary>Fits a <see cref="PlainValue"/> to a property's type. Null means that it does not fit.</summary>
internal static class TypedValue
{
    /// <summary>Beyond this, a double no longer tells neighbouring integers apart.</summary>
    private const double MaxExactInteger = 9_007_199_254_740_992;

    /// <summary>The stored form of a value that is already of the type.</summary>
    public static object? Fit(PropertyType type, object plain) => (type, plain) switch
    {
        (PropertyType.String or PropertyType.Text, string) => plain,
        (PropertyType.String or PropertyType.Text, RecordId id) => id.ToString(),
        (PropertyType.Integer, long) => plain,
        (PropertyType.Integer, RecordId id) => id.Value,
        (PropertyType.Integer, decimal digits and >= long.MinValue and <= long.MaxValue)
            when decimal.IsInteger(digits) => (long)digits,
        (PropertyType.Integer, double real and > -MaxExactInteger and < MaxExactInteger)
            when double.IsInteger(real) => (long)real,
        (PropertyType.Float, long whole) => (double)whole,
        (PropertyType.Float, decimal digits) => Fit(type, PlainValue.ToDouble(digits)),
        (PropertyType.Float, double real) when double.IsFinite(real) => real == 0 ? 0.0 : real,
        (PropertyType.Decimal, long whole) => (decimal)whole,
        (PropertyType.Decimal, decimal) => plain,
        (PropertyType.Decimal, double) when PlainValue.ParseNumber(
            PlainValue.ToText(plain)) is { } number and not double =>
            Fit(type, number),
        (PropertyType.Boolean, bool) => plain,
        (PropertyType.Date, _) => TimeText.StoreDate(plain),
        (PropertyType.DateTime, _) => TimeText.StoreInstant(plain),
        (PropertyType.Time, _) => TimeText.StoreTime(plain),
        (PropertyType.Array, JsonElement { ValueKind: JsonValueKind.Array }) => plain,
        (PropertyType.GeoJson, JsonElement json) when GeoShape.Read(json) is not null => plain,
        (PropertyType.Upload or PropertyType.Address, string or JsonElement { ValueKind: JsonValueKind.Object }) =>
            plain,
        _ => null,
    };

    /// <summary>As <see cref="Fit"/>, but also reads text as a number, boolean or JSON, and those as text.</summary>
    public static object? Coerce(PropertyType type, object plain) => Fit(type, plain) ?? (type, plain) switch
    {
        (PropertyType.String or PropertyType.Text, decimal digits) => digits.ToString(CultureInfo.InvariantCulture),
        (PropertyType.String or PropertyType.Text, not JsonElement) => PlainValue.ToText(plain),
        (PropertyType.Integer or PropertyType.Float or PropertyType.Decimal, string text)
            when PlainValue.ParseNumber(text) is { } number => Fit(type, number),
        (PropertyType.Boolean, string text) => ParseBoolean(text),
        (PropertyType.Array or PropertyType.GeoJson, string text) when ParseJson(text) is { } json => Fit(type, json),
        _ => null,
    };

    public static string Expectation(PropertyType type) => type switch
    {
        PropertyType.String or PropertyType.Text => "text",
        PropertyType.Integer => "a whole number within 64 bits",
        PropertyType.Float => "a finite number",
        PropertyType.Decimal => "a number of up to 28 digits",
        PropertyType.Boolean => "true or false",
        PropertyType.Date => "a date such as 2030-12-31",
        PropertyType.DateTime => "a date and time such as 2030-12-31T23:59:00Z",
        PropertyType.Time => "a time such as 23:59:00",
        PropertyType.Array => "an array",
        PropertyType.GeoJson => "a GeoJSON geometry, with positions as [longitude, latitude] and closed rings",
        _ => "text or an object",
    };

    /// <summary>Names a value's kind without repeating the value, which may be somebody's answer.</summary>
    public static string Describe(object plain) => plain switch
    {
        string => "text",
        long or decimal or double => "number",
        bool => "boolean",
        RecordId => "record id",
        JsonElement { ValueKind: JsonValueKind.Array } => "array",
        JsonElement => "object",
        _ => "date or time",
    };

    private static bool? ParseBoolean(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "Y" or "ON" or "1" => true,
        "FALSE" or "F" or "NO" or "N" or "OFF" or "0" => false,
        _ => null,
    };

    private static object? ParseJson(string text)
    {
        try
        {
            return PlainValue.TryFrom(JsonElement.Parse(text), out object? plain) ? plain : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
