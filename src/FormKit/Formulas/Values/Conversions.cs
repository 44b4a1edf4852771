using System.Globalization;
using FormKit.Json;

namespace FormKit.Formulas.Values;

/// <summary>Turns a value of one type into another, as JavaScript and SurveyJS do.</summary>
internal static class Conversions
{
    // SurveyJS takes longer runs of digits for identifiers, which a number would round.
    private const int MostDigitsInText = 15;

    /// <summary>JavaScript's <c>String(value)</c>. A date is written in ISO 8601, in UTC.</summary>
    public static string AsText(this Value value) => value.Kind switch
    {
        ValueKind.Undefined => "undefined",
        ValueKind.Null => "null",
        ValueKind.Boolean => value.IsTruthy ? "true" : "false",
        ValueKind.Number => JavaScriptNumber.Format(value.Number),
        ValueKind.Text => value.Text,
        ValueKind.Date => ZonedCalendar.IsoText(value.Number) ?? "Invalid Date",
        ValueKind.List => Join(value.Items, ","),
        _ => "[object Object]",
    };

    public static string Join(Value[] items, string separator) =>
        string.Join(separator, Array.ConvertAll(items, item => item.IsNothing ? "" : item.AsText()));

    /// <summary>JavaScript's <c>Number(value)</c>.</summary>
    public static double AsNumber(this Value value) => value.Kind switch
    {
        ValueKind.Undefined or ValueKind.Object => double.NaN,
        ValueKind.Text or ValueKind.List => value.AsText().Trim() is { Length: > 0 } text ? Parse(text) : 0,
        _ => value.Number,
    };

    /// <summary>The number that SurveyJS reads in a value, such as <c>1,5</c>; NaN where it reads none.</summary>
    public static double Numeric(this Value value)
    {
        double number = value.Kind switch
        {
            ValueKind.Number => value.Number,
            ValueKind.Text => ReadTyped(value.Text.Trim()),
            ValueKind.List when value.Items is [{ IsNothing: false }] => Parse(value.AsText().Trim()),
            _ => double.NaN,
        };
        return double.IsFinite(number) ? number : double.NaN;
    }

    public static bool IsNumeric(this Value value) => !double.IsNaN(value.Numeric());

    /// <summary>An answer as a formula sees it: text that spells a number or a boolean becomes one.</summary>
    public static Value Interpreted(this Value value) => value.Text switch
    {
        "" => value,
        var text when text.Equals("true", StringComparison.OrdinalIgnoreCase) => true,
        var text when text.Equals("false", StringComparison.OrdinalIgnoreCase) => false,
        ['\'' or '"', .. var inner, '\'' or '"'] => inner,
        ['0', not ('.' or ',' or 'x'), ..] => value,
        _ => value.Numeric() is var number && !double.IsNaN(number) ? number : value,
    };

    /// <summary>Whether a condition that gives this value holds: JavaScript's <c>value == true</c>.</summary>
    public static bool Holds(this Value value) => value.Kind != ValueKind.Date && value.AsNumber() == 1;

    private static double ReadTyped(string text)
    {
        if (text is not [>= '+' and <= '9', ..]
            || (text.Length > MostDigitsInText && !text.AsSpan().ContainsAnyExceptInRange('0', '9')))
        {
            return double.NaN;
        }

        return Parse(text.AsSpan().Count(',') == 1 ? text.Replace(',', '.') : text);
    }

    private static double Parse(string text)
    {
        if (text is ['0', 'x' or 'X', _, ..])
        {
            return ulong.TryParse(text.AsSpan(2), NumberStyles.AllowHexSpecifier, null, out ulong whole)
                ? whole
                : double.NaN;
        }

        bool endsWell = text is [.., '.' or (>= '0' and <= '9')] || text.EndsWith("Infinity", StringComparison.Ordinal);
        return endsWell && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;
    }
}
