using System.Buffers;
using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Showing;

/// <summary>Turns a label into plain text: its Markdown is taken off, and its placeholders are filled in.</summary>
internal static partial class PlainLabel
{
    private const string Missing = "…";
    private const int LongestValue = 200;
    private const int DeepestEmphasis = 3;

    private static readonly SearchValues<char> Markup = SearchValues.Create("\\`*_[<&{\n");

    /// <summary>A variable's label is its name, and no Markdown.</summary>
    public static string Of(FlowField field, AnswerScope? scope) =>
        field.Type is null ? field.Label : Of(field.Label, scope);

    /// <param name="markdown">The label as the flow has it.</param>
    /// <param name="scope">The answers; null for a heading that stands over many submissions.</param>
    public static string Of(string markdown, AnswerScope? scope)
    {
        if (!markdown.AsSpan().ContainsAny(Markup))
        {
            return markdown.Trim();
        }

        // What must stay as it is, answers above all, is set aside until the markup has gone.
        List<string> aside = [];
        string text = Literal().Replace(markdown, found =>
        {
            aside.Add(TextOf(found, scope));
            return string.Create(CultureInfo.InvariantCulture, $"\uE000{aside.Count - 1}\uE001");
        });
        text = Link().Replace(Link().Replace(text, "${text}"), "${text}");
        for (int depth = 0; depth < DeepestEmphasis; depth++)
        {
            text = Emphasis().Replace(text, "${text}");
        }

        text = WebUtility.HtmlDecode(LineBreak().Replace(text, " ")).Trim();
        return SetAside().Replace(text, found =>
            aside.ElementAtOrDefault(int.Parse(found.Groups[1].ValueSpan, CultureInfo.InvariantCulture)) ?? "");
    }

    private static string TextOf(Match literal, AnswerScope? scope) => literal.Value[0] switch
    {
        '{' => Fill(literal.Value, scope),
        '`' => Placeholder().Replace(literal.Groups["text"].Value.Trim(), found => Fill(found.Value, scope)),
        _ => literal.Groups["text"].Value,
    };

    private static string Fill(string placeholder, AnswerScope? scope)
    {
        var slots = new JsonSlice[1];
        ValuePath Bind(string path)
        {
            slots[0] = scope?.Find(path) ?? default;
            return new ValuePath([], slot: 0);
        }

        string text = TemplateParser.Parse(placeholder, "", Bind, new ProblemList()).Render(slots);
        return text.Length switch
        {
            0 => Missing,
            > LongestValue => string.Concat(text.EnumerateRunes().Take(LongestValue)) + Missing,
            _ => text.ReplaceLineEndings(" "),
        };
    }

    // A placeholder, an escaped sign, code, an address in angle brackets, or the character that marks those here.
    [GeneratedRegex(
        """
        \{\{ [^{}]* \}\}
        | \\ (?<text>[!-/:-@\[-`{-~])
        | (?<!`) (?<ticks>(?>`+)) (?<text>.{1,500}?) (?<!`) \k<ticks> (?!`)
        | < (?<text>(?>[^\s<>{:@]+) [:@] [^\s<>{]+) >
        | (?<text>\uE000)
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Literal();

    [GeneratedRegex(@"\{\{[^{}]*\}\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"!?\[(?<text>[^\[\]]*)\]\((?>[^()]+|\([^()]*\))*\)")]
    private static partial Regex Link();

    // An underscore inside a word, as in snake_case, is no emphasis.
    [GeneratedRegex(
        """
        (?<mark>\*{1,3}) (?!\s) (?<text>(?>[^*]+)) (?<!\s) \k<mark>
        | (?<![\p{L}\p{N}_]) (?<mark>_{1,3}) (?!\s) (?<text>(?>(?:[^_]|(?<=[\p{L}\p{N}])_(?=[\p{L}\p{N}]))+))
          (?<!\s) \k<mark> (?![\p{L}\p{N}])
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Emphasis();

    [GeneratedRegex(@"(?<![ \\])[ \\]*\r?\n\s*")]
    private static partial Regex LineBreak();

    [GeneratedRegex(@"\uE000([0-9]{1,9})\uE001")]
    private static partial Regex SetAside();
}
