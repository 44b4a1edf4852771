using System.Text.Json;

namespace FormKit.ImportExport;

/// <summary>A list of JSON items.</summary>
internal sealed class JsonOrigin(string? part) : RowOrigin(part)
{
    /// <summary>A member that is there and is not null.</summary>
    public static JsonElement? Member(JsonElement? item, string name) =>
        item is { ValueKind: JsonValueKind.Object } found && found.TryGetProperty(name, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    public static string? Text(JsonElement item, string name) =>
        Member(item, name)?.ToString() is [_, ..] text ? text : null;

    public override (string Column, string? Value) Locate(object original, string key)
    {
        var item = (JsonElement)original;
        JsonElement? value = Member(Member(item, "properties"), key) ?? Member(Member(item, "answers"), key);
        return (key.TrimStart('#'), (value ?? Member(item, key.TrimStart('#')))?.ToString());
    }
}
