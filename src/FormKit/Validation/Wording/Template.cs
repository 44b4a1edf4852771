using System.Text;
using System.Text.Json;
using FormKit.Conditions;
using FormKit.Json;

namespace FormKit.Validation.Wording;

/// <summary>Text with <c>{{answer | function}}</c> placeholders, bound to slots.</summary>
/// <param name="source">The text as written.</param>
/// <param name="literals">The text around the placeholders: one more than there are of those.</param>
/// <param name="placeholders">The placeholders.</param>
internal sealed class Template(string source, string[] literals, Template.Placeholder[] placeholders)
{
    private readonly bool[] _inCode = CodeEscapes.FindCode(literals);

    public string Source => source;

    public bool IsConstant => placeholders.Length == 0;

    /// <summary>The placeholder that the text starts with, if it does.</summary>
    public Placeholder? Leading => literals[0].Length == 0 ? placeholders.FirstOrDefault() : null;

    public static Template Plain(string text) => new(text, [text], []);

    /// <summary>How a value reads in a sentence.</summary>
    public static string Show(JsonSlice value) => value.Kind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.Array => string.Join(", ", value.Items.ToList().Select(Show)),
        JsonValueKind.Object => string.Join(
            ", ",
            value.Members.Named()
                .Where(member => member.Value.Kind is not (JsonValueKind.False or JsonValueKind.Null))
                .Select(member => member.Value.Kind == JsonValueKind.True ? member.Name : Show(member.Value))),
        _ => value.ToString(),
    };

    /// <summary>Puts this text in place of a mark in another.</summary>
    public Template Inside(string frame, string mark)
    {
        if (frame.Split(mark, 2) is not [var before, var after])
        {
            return Plain(frame);
        }

        string[] around = [.. literals];
        around[0] = before + around[0];
        around[^1] += after;
        return new Template(before + source + after, around, placeholders);
    }

    public bool HasAllValues(JsonSlice[] slots) =>
        placeholders.All(placeholder =>
            placeholder.Evaluate(slots).Kind is not (JsonValueKind.Undefined or JsonValueKind.Null));

    public string Render(JsonSlice[] slots) => IsConstant ? source : Render(slots, (text, _) => text);

    /// <summary>Renders Markdown in which an answer stays text.</summary>
    public string RenderMarkdown(JsonSlice[] slots) =>
        Render(slots, (text, at) => _inCode[at] ? CodeEscapes.Write(text) : EscapeMarkdown(text));

    /// <summary>
    /// Renders an address with its values encoded. A leading placeholder is the address's own start, and is not.
    /// Null where a value would be read as a step up the path, which no encoding prevents.
    /// </summary>
    public string? RenderUrl(JsonSlice[] slots)
    {
        string Encode(string text, int at) => at == 0 && Leading is not null ? text : Uri.EscapeDataString(text);

        string url = Render(slots, Encode);
        return DotSegments(url) == DotSegments(string.Join('x', literals)) ? url : null;
    }

    private static int DotSegments(string url) => url.Split('?', '#')[0].Split('/').Count(part => part is "." or "..");

    public static string EscapeMarkdown(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(character =>
            char.IsAscii(character) && (char.IsPunctuation(character) || char.IsSymbol(character))
                ? $"\\{character}"
                : $"{character}"));

    private string Render(JsonSlice[] slots, Func<string, int, string> encode)
    {
        var text = new StringBuilder(literals[0]);
        for (int at = 0; at < placeholders.Length; at++)
        {
            text.Append(encode(Show(placeholders[at].Evaluate(slots)), at)).Append(literals[at + 1]);
        }

        return text.ToString();
    }

    public sealed record Placeholder(ValuePath Path, Func<JsonSlice, JsonSlice>[] Functions)
    {
        public JsonSlice Evaluate(JsonSlice[] slots) =>
            Functions.Aggregate(Path.Read(slots), (value, function) => function(value));
    }
}
