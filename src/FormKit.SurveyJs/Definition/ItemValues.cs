using System.Text.Json;

namespace FormKit.SurveyJs.Definition;

/// <summary>
/// Reads a choice, a row or a column, which may be written as an object, a value or <c>"value|text"</c>.
/// </summary>
internal static class ItemValues
{
    /// <summary>Null for an item that has no value, or one that is no string, number or boolean.</summary>
    public static JsonElement? ValueOf(Node item)
    {
        JsonElement? value = item.IsObject ? item.Any("value") ?? item.Any("text") : item.Json;
        return value switch
        {
            { ValueKind: JsonValueKind.Object or JsonValueKind.Array } => null,
            { ValueKind: JsonValueKind.String } text when text.GetString()!.Split('|', 2) is [var first, _] =>
                JsonSerializer.SerializeToElement(first),
            _ => value,
        };
    }

    /// <summary>The value as the key of an object.</summary>
    public static string KeyOf(Node item) => ValueOf(item) switch
    {
        { ValueKind: JsonValueKind.String } text => text.GetString()!,
        var other => other?.GetRawText() ?? "",
    };

    /// <summary>What to show where the item has no <c>text</c>.</summary>
    public static string PlainLabelOf(Node item) =>
        (item.IsObject ? item.Text("value") : item.Json.ToString())?.Split('|', 2) is [_, var text]
            ? text
            : KeyOf(item);
}
