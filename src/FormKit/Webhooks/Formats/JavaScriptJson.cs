using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.Webhooks.Formats;

/// <summary>Gives the bytes of JavaScript's <c>JSON.stringify(JSON.parse(json))</c>.</summary>
internal static class JavaScriptJson
{
    public static byte[] Restringify(ReadOnlyMemory<byte> json)
    {
        using var document = JsonDocument.Parse(json, BodyWriter.Reading);
        var text = new StringBuilder(json.Length);
        Append(text, document.RootElement);
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static void Append(StringBuilder text, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                AppendObject(text, value);
                break;
            case JsonValueKind.Array:
                AppendAll(text, '[', value.EnumerateArray(), item => Append(text, item), ']');
                break;
            case JsonValueKind.String:
                AppendString(text, value.GetString()!);
                break;
            case JsonValueKind.Number:
                text.Append(FormatNumber(double.Parse(value.GetRawText(), CultureInfo.InvariantCulture)));
                break;
            default:
                text.Append(value.GetRawText());
                break;
        }
    }

    /// <summary>
    /// Keys that are array indexes come first, ascending. A repeated key keeps its first place and last value.
    /// </summary>
    private static void AppendObject(StringBuilder text, JsonElement value)
    {
        OrderedDictionary<string, JsonElement> properties = [];
        foreach (JsonProperty property in value.EnumerateObject())
        {
            properties[property.Name] = property.Value;
        }

        AppendAll(text, '{', properties.OrderBy(property => IndexOf(property.Key)), AppendProperty, '}');

        void AppendProperty(KeyValuePair<string, JsonElement> property)
        {
            AppendString(text, property.Key);
            Append(text.Append(':'), property.Value);
        }
    }

    private static uint IndexOf(string key) =>
        uint.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out uint index)
        && key == index.ToString(CultureInfo.InvariantCulture)
            ? index
            : uint.MaxValue;

    private static void AppendAll<T>(StringBuilder text, char open, IEnumerable<T> items, Action<T> append, char close)
    {
        string separator = "";
        text.Append(open);
        foreach (T item in items)
        {
            text.Append(separator);
            append(item);
            separator = ",";
        }

        text.Append(close);
    }

    private static void AppendString(StringBuilder text, string value)
    {
        text.Append('"');
        foreach (char character in value)
        {
            _ = character switch
            {
                '"' or '\\' => text.Append('\\').Append(character),
                '\b' => text.Append("\\b"),
                '\f' => text.Append("\\f"),
                '\n' => text.Append("\\n"),
                '\r' => text.Append("\\r"),
                '\t' => text.Append("\\t"),
                < ' ' => text.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
                _ => text.Append(character),
            };
        }

        text.Append('"');
    }

    private static string FormatNumber(double number) =>
        double.IsFinite(number) ? JavaScriptNumber.Format(number) : "null";
}
