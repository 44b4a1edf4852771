using System.Globalization;
using static FormKit.Patterns.PatternNode;

namespace FormKit.Patterns;

/// <summary>
/// Writes a parsed pattern in .NET's syntax. Every set is spelled out, so none of .NET's own meanings for
/// <c>\d</c>, <c>\w</c>, <c>$</c> or letter case comes into play.
/// </summary>
internal sealed class PatternTranslator(bool byCodePoint)
{
    private const string Word = "[0-9A-Z_a-z]";
    private const string InLine = @"[^\n\r\u2028\u2029]";
    private const string Nothing = @"[^\u0000-\uFFFF]";

    public string Translate(PatternNode node) => node switch
    {
        OneOf one => Translate(one.Set),
        Sequence sequence => string.Concat(sequence.Parts.Select(Translate)),
        Choice choice => $"(?:{string.Join('|', choice.Options.Select(Translate))})",
        Repeat repeat => $"(?:{Translate(repeat.Body)}){{{repeat.Least},{repeat.Most}}}{(repeat.Lazy ? "?" : "")}",
        Capturing capture => $"({Translate(capture.Body)})",
        Look look => $"(?{(look.Behind ? "<" : "")}{(look.Negated ? "!" : "=")}{Translate(look.Body)})",

        // In JavaScript a reference to a group that has not matched matches the empty string.
        BackReference back => $@"(?({back.Number})(?{(back.IgnoreCase ? "i" : "")}:\k<{back.Number}>)|)",
        Start start => start.OfLine ? $"(?<!{InLine})" : @"\A",
        End end => end.OfLine ? $"(?!{InLine})" : @"\z",
        WordBoundary { Negated: true } => $"(?:(?<={Word})(?={Word})|(?<!{Word})(?!{Word}))",
        _ => $"(?:(?<={Word})(?!{Word})|(?<!{Word})(?={Word}))",
    };

    private static string Class(IEnumerable<(int First, int Last)> ranges)
    {
        string members = string.Concat(ranges.Select(range =>
            string.Create(CultureInfo.InvariantCulture, $@"\u{range.First:X4}-\u{range.Last:X4}")));
        return members.Length == 0 ? Nothing : $"[{members}]";
    }

    // Leading surrogates that share their trailing ones are written once, which keeps "any character" short.
    private static IEnumerable<string> SurrogatePairs(CharacterSet set) =>
        Enumerable.Range(0, 0x400)
            .Select(high => (High: 0xD800 + high, First: 0x10000 + (high << 10)))
            .Select(block => (block.High, Lows: Class(set.Within(block.First, block.First + 0x3FF).Ranges
                .Select(range => (0xDC00 + range.First - block.First, 0xDC00 + range.Last - block.First)))))
            .Where(block => block.Lows != Nothing)
            .GroupBy(block => block.Lows, block => (block.High, block.High))
            .Select(group => Class(new CharacterSet(group).Ranges) + group.Key);

    private string Translate(CharacterSet set)
    {
        if (!byCodePoint)
        {
            return Class(set.Within(0, CharacterSet.LastUnit).Ranges);
        }

        string basic = Class([.. set.Within(0, 0xD7FF).Ranges, .. set.Within(0xE000, CharacterSet.LastUnit).Ranges]);
        CharacterSet astral = set.Within(CharacterSet.LastUnit + 1, CharacterSet.LastCodePoint);
        return astral.Ranges.Count == 0 ? basic : $"(?:{basic}|{string.Join('|', SurrogatePairs(astral))})";
    }
}
