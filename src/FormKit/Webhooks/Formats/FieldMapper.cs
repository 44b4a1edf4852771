using System.Text.Json.Nodes;

namespace FormKit.Webhooks.Formats;

/// <summary>
/// Applies a <see cref="FieldMapping"/>. A key that itself holds a dot is found before a path of that spelling.
/// </summary>
internal static class FieldMapper
{
    public static ReadOnlyMemory<byte> Apply(FieldMapping? mapping, ReadOnlyMemory<byte> json)
    {
        if (mapping is null || JsonNode.Parse(json.Span, documentOptions: BodyWriter.Reading) is not JsonObject fields)
        {
            return json;
        }

        if (mapping.Pick is { } picks)
        {
            Keep(fields, picks);
        }

        foreach (string path in mapping.Drop ?? [])
        {
            Drop(fields, path);
        }

        if (mapping.Rename is { } names)
        {
            Rename(fields, names);
        }

        return BodyWriter.Write(fields, static (writer, node) => node.WriteTo(writer));
    }

    private static void Keep(JsonNode node, IReadOnlyList<string> paths)
    {
        if (node is JsonArray items)
        {
            items.RemoveAll(item => item is not (JsonObject or JsonArray));
            foreach (JsonNode? item in items)
            {
                Keep(item!, paths);
            }

            return;
        }

        JsonObject fields = node.AsObject();
        KeyValuePair<string, JsonNode?>[] all = [.. fields];
        fields.Clear();
        foreach ((string key, JsonNode? value) in all)
        {
            if (paths.Contains(key))
            {
                fields.Add(key, value);
            }
            else if (value is JsonObject or JsonArray && Below(key, paths) is { Length: > 0 } inner)
            {
                Keep(value, inner);
                fields.Add(key, value);
            }
        }
    }

    private static string[] Below(string key, IEnumerable<string> paths) =>
        [.. paths.Where(
            path => path.StartsWith(key + ".", StringComparison.Ordinal)).Select(path => path[(key.Length + 1)..])];

    private static void Drop(JsonNode? node, string path)
    {
        if (node is JsonArray items)
        {
            foreach (JsonNode? item in items)
            {
                Drop(item, path);
            }
        }
        else if (node is JsonObject fields && !fields.Remove(path) && path.Split('.', 2) is [var head, var rest])
        {
            Drop(fields[head], rest);
        }
    }

    /// <summary>Takes every field out before it puts any back, so that two can swap names.</summary>
    private static void Rename(JsonObject fields, IReadOnlyDictionary<string, string> names)
    {
        List<(string Name, JsonNode? Value)> moved = [];
        foreach ((string path, string name) in names.OrderByDescending(pair => pair.Key.Length))
        {
            if (TryTake(fields, path, out JsonNode? value))
            {
                moved.Add((name, value));
            }
        }

        foreach ((string name, JsonNode? value) in moved)
        {
            fields[name] = value;
        }
    }

    private static bool TryTake(JsonObject fields, string path, out JsonNode? value) =>
        fields.TryGetPropertyValue(path, out value)
            ? fields.Remove(path)
            : path.Split('.', 2) is [var head, var rest] && fields[head] is JsonObject inner
                && TryTake(inner, rest, out value);
}
