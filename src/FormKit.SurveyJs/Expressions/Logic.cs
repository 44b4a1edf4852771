using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.SurveyJs.Expressions;

/// <summary>Puts formulas together as text. A null condition always holds.</summary>
internal static class Logic
{
    public const string Never = "false";

    public static string? And(params IEnumerable<string?> conditions) => conditions.OfType<string>().Distinct().ToArray() switch
    {
        [] => null,
        var all when all.Contains(Never) => Never,
        [var only] => only,
        var all => string.Join(" and ", all.Select(one => $"({one})")),
    };

    public static string? Or(params IEnumerable<string?> conditions) => conditions.Where(one => one != Never).Distinct().ToArray() switch
    {
        [] => Never,
        var all when all.Contains(null) => null,
        [var only] => only,
        var all => string.Join(" or ", all.Select(one => $"({one})")),
    };

    public static string? Not(string? condition) => condition switch
    {
        null => Never,
        Never => null,
        _ => $"!({condition})",
    };

    /// <summary>A condition as flow content writes it.</summary>
    public static JsonObject ToJson(string? condition) => condition is null ? [] : new() { ["$formula"] = condition };

    public static string Literal(decimal number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Literal(string text)
    {
        string escaped =
            text.Replace("'", "\\'", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);

        // The language has no way to write a backslash just before the closing quote.
        return text.EndsWith('\\') ? $"substring('{escaped} ', 0, {text.Length})" : $"'{escaped}'";
    }

    /// <summary>A value as a formula; null for an object, which the language cannot write.</summary>
    public static string? Literal(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => Literal(value.GetString()!),
        JsonValueKind.Number => value.TryGetDecimal(out decimal number) ? Literal(number) : null,
        JsonValueKind.Array when value.EnumerateArray().Select(Literal).ToArray() is var items =>
            items.Contains(null) ? null : $"[{string.Join(", ", items)}]",
        JsonValueKind.Object => null,
        _ => value.GetRawText(),
    };

    /// <summary>A value as a name that stood for it would read, so with <c>"1"</c> as a number.</summary>
    public static string AsRead(JsonElement? value) => value is { } given
        && Value.From(JsonSlice.From(given)).Interpreted().ToJson(null) is { IsMissing: false } read
            ? Literal(read.ToElement()) ?? "null"
            : "null";
}
