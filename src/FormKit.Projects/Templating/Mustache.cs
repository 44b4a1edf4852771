using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FormKit.Projects.Templating;

/// <summary>
/// Fills in Mustache's values and sections between <c>&lt;%=</c> and <c>=%&gt;</c>, and remembers where each part of
/// the result came from. A tag may also end in <c>%&gt;</c>, but as other template languages write that too, it
/// then stays as it is unless its key has a value.
/// </summary>
internal sealed partial class Mustache
{
    public const string Opening = "<%=";

    private const int MaxLength = 16 * 1024 * 1024;
    private const int MaxSteps = 1_000_000;
    private const int MaxDepth = 16;

    private readonly StringBuilder _output = new();
    private readonly List<(int Start, int Source, int Length)> _origins = [];
    private readonly List<JsonNode?> _scopes;
    private readonly Match[] _tags;
    private int _steps;

    /// <exception cref="FormatException">A section is not closed, or the result is past a limit.</exception>
    public Mustache(string source, JsonObject values, bool allowsShortEnd = true)
    {
        Source = source;
        _scopes = [values];
        _tags = [.. Tag().Matches(source).Where(tag => allowsShortEnd || HasLongEnd(tag))];
        Render(0, _tags.Length, 0, source.Length);
        Text = _output.ToString();
    }

    public string Source { get; }

    public string Text { get; }

    /// <summary>The keys that had no value, each with the offset of its first tag.</summary>
    public Dictionary<string, int> Missing { get; } = [];

    /// <summary>Where an offset of <see cref="Text"/> lies in <see cref="Source"/>.</summary>
    public int OriginOf(int offset)
    {
        int found = _origins.BinarySearch((offset, int.MaxValue, 0));
        (int start, int source, int length) = _origins[Math.Max(0, ~found - 1)];
        return source + Math.Min(offset - start, length);
    }

    [GeneratedRegex(@"<%=(?>\s*)(?<sign>[&#^/]?)(?>\s*)(?<key>(?>[\w.-]+))(?>\s*)=?%>")]
    private static partial Regex Tag();

    private static bool HasLongEnd(Match tag) => tag.ValueSpan.EndsWith("=%>");

    private static string SignOf(Match tag) => tag.Groups["sign"].Value;

    private static string KeyOf(Match tag) => tag.Groups["key"].Value;

    private static string Show(JsonNode? value) => value switch
    {
        null => "",
        JsonArray items => string.Join(',', items.Select(Show)),
        JsonObject members => string.Join(',', members.Select(member => member.Key)),
        _ => value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>() : value.ToJsonString(),
    };

    private static string Escape(string text) => new StringBuilder(text)
        .Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;").Replace("'", "&#39;")
        .Replace("/", "&#x2F;").Replace("`", "&#x60;").Replace("=", "&#x3D;").ToString();

    private static JsonNode?[] ItemsOf(JsonNode? value) => value switch
    {
        JsonArray items => [.. items],
        _ when value is null || (value is JsonValue && value.ToJsonString() is "false" or "0" or "\"\"") => [],
        _ => [value],
    };

    private void Render(int firstTag, int endTag, int from, int to)
    {
        for (int index = firstTag; index < endTag; index++)
        {
            Match tag = _tags[index];
            bool known = TryFind(KeyOf(tag), out JsonNode? value);
            if (SignOf(tag) is "#" or "^")
            {
                int closing = ClosingOf(index, endTag);
                (int start, int bodyStart) = Extent(tag);
                (int bodyEnd, int end) = Extent(_tags[closing]);
                Copy(from, start);
                JsonNode?[] items = ItemsOf(value);
                foreach (JsonNode? item in SignOf(tag) == "#" ? items : new JsonNode?[items.Length == 0 ? 1 : 0])
                {
                    _scopes.Add(item);
                    Render(index + 1, closing, bodyStart, bodyEnd);
                    _scopes.RemoveAt(_scopes.Count - 1);
                }

                (index, from) = (closing, end);
            }
            else if (SignOf(tag) == "/")
            {
                throw new FormatException($"The tag {tag.Value} closes no section. Remove it, or open one.");
            }
            else if (known || HasLongEnd(tag))
            {
                Copy(from, tag.Index);
                Append(SignOf(tag) == "&" ? Show(value) : Escape(Show(value)), tag.Index, tag.Length);
                from = tag.Index + tag.Length;
                if (!known)
                {
                    Missing.TryAdd(KeyOf(tag), tag.Index);
                }
            }
        }

        Copy(from, to);
    }

    private int ClosingOf(int opening, int endTag)
    {
        string key = KeyOf(_tags[opening]);
        for (int index = opening + 1, depth = 1; index < endTag; index++)
        {
            Step();
            if (KeyOf(_tags[index]) == key && SignOf(_tags[index]) is not ("" or "&") and var sign)
            {
                depth += sign == "/" ? -1 : 1;
                if (depth == 0)
                {
                    return index;
                }
            }
        }

        throw new FormatException($"The section {_tags[opening].Value} has no end. Close it with <%= /{key} =%>.");
    }

    // A section's tag that is alone on its line takes the line with it.
    private (int Start, int End) Extent(Match tag)
    {
        ReadOnlySpan<char> before = Source.AsSpan(0, tag.Index).TrimEnd(" \t");
        ReadOnlySpan<char> after = Source.AsSpan(tag.Index + tag.Length).TrimStart(" \t\r");
        return before is [] or [.., '\n'] && after is [] or ['\n', ..]
            ? (before.Length, Source.Length - Math.Max(0, after.Length - 1))
            : (tag.Index, tag.Index + tag.Length);
    }

    private bool TryFind(string key, out JsonNode? value)
    {
        Step();
        string[] path = key == "." ? [] : key.Split('.');
        value = _scopes.FindLast(scope => path is [] || (scope as JsonObject)?.ContainsKey(path[0]) == true);
        foreach (string name in path)
        {
            if (value is not JsonObject members || !members.TryGetPropertyValue(name, out value))
            {
                value = null;
                return false;
            }
        }

        return true;
    }

    private void Copy(int from, int to) => Append(Source.AsSpan(from, to - from), from, to - from);

    private void Append(ReadOnlySpan<char> text, int source, int length)
    {
        Step();
        if (_output.Length + text.Length > MaxLength)
        {
            throw new FormatException("With its template values the file is longer than 16 Mi characters.");
        }

        _origins.Add((_output.Length, source, length));
        _output.Append(text);
    }

    private void Step()
    {
        if (++_steps > MaxSteps || _scopes.Count > MaxDepth + 1)
        {
            throw new FormatException($"The template takes over a million steps, or nests over {MaxDepth} sections.");
        }
    }
}
