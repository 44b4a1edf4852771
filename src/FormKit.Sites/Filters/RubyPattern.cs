using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>Reads a Ruby regular expression. A possessive quantifier is taken as a greedy one.</summary>
internal static partial class RubyPattern
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(1);

    // Ruby's shorthands are ASCII, and its POSIX classes are not.
    private static readonly Dictionary<string, string> Sets = new()
    {
        [@"\d"] = "0-9",
        [@"\w"] = "a-zA-Z0-9_",
        [@"\h"] = "0-9a-fA-F",
        ["[:alpha:]"] = @"\p{L}",
        ["[:alnum:]"] = @"\p{L}\p{Nd}",
        ["[:digit:]"] = @"\p{Nd}",
        ["[:upper:]"] = @"\p{Lu}",
        ["[:lower:]"] = @"\p{Ll}",
        ["[:punct:]"] = @"\p{P}",
        ["[:space:]"] = @"\s",
        ["[:word:]"] = @"\w",
    };

    /// <summary>
    /// Ruby's <c>^</c> and <c>$</c> match at every line, and its flag <c>m</c> lets a dot match a line end.
    /// </summary>
    public static Regex Compile(FluidValue pattern, FluidValue flags)
    {
        RegexOptions options = RegexOptions.Multiline | RegexOptions.CultureInvariant;
        foreach (char flag in (flags as StringValue)?.Text() ?? "")
        {
            options |= flag switch
            {
                'i' => RegexOptions.IgnoreCase,
                'm' => RegexOptions.Singleline,
                'x' => RegexOptions.IgnorePatternWhitespace,
                _ => RegexOptions.None,
            };
        }

        return new Regex(Part().Replace(pattern.Text(), Translate), options, TimeLimit);
    }

    [GeneratedRegex(@"\\.|\[(?>\\.|\[:\w+:\]|[^\]])*\]|[*+?]\+")]
    private static partial Regex Part();

    [GeneratedRegex(@"\\.|\[:\w+:\]")]
    private static partial Regex Member();

    private static string Translate(Match part) => part.Value switch
    {
        ['[', .. var members] =>
            "[" + Member().Replace(members, member => Sets.GetValueOrDefault(member.Value, member.Value)),
        ['\\', _] => Sets.TryGetValue(part.Value, out string? set) ? $"[{set}]" : part.Value,
        var possessive => possessive[..1],
    };
}
