using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using FormKit.Diagnostics;

namespace FormKit.Patterns;

/// <summary>A pattern that means what it means in JavaScript. Immutable and thread-safe.</summary>
internal sealed class TextPattern
{
    public const int MaxLength = 10_000;

    private const int StackChars = 128;

    // The linear-time matcher builds its states as it meets them, at a cost of up to the square of this.
    private const int MaxLinearPositions = 1_000;

    private static readonly TimeSpan LinearTimeLimit = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BacktrackingTimeLimit = TimeSpan.FromMilliseconds(250);

    // Built at first use: a linear-time matcher is slow to build, and a flow that is only checked needs none.
    private readonly Lazy<Regex> _regex;
    private readonly Lazy<AsciiMatcher?> _ascii;

    private TextPattern(string source, PatternFlags flags)
    {
        Source = source;
        Flags = flags;
        (Root, bool byCodePoint) = PatternParser.Parse(source, flags);
        _regex = new Lazy<Regex>(() => Build(new PatternTranslator(byCodePoint).Translate(Root), Root));
        _ascii = new Lazy<AsciiMatcher?>(() => AsciiMatcher.Build(Root));
    }

    public string Source { get; }

    public PatternFlags Flags { get; }

    public PatternNode Root { get; }

    /// <summary>The quick matcher, where the pattern has one.</summary>
    public AsciiMatcher? Ascii => _ascii.Value;

    public static TextPattern? Parse(string source, PatternFlags flags, string place, ProblemList problems)
    {
        if (source.Replace(@"\\", "", StringComparison.Ordinal).Contains(@"\Z", StringComparison.Ordinal))
        {
            problems.Warn(place, @"In JavaScript's syntax \Z is the letter Z. For the end of the text, write \z or $.");
        }

        try
        {
            return source.Length <= MaxLength
                ? new TextPattern(source, flags)
                : throw new FormatException($"it is longer than {MaxLength} characters");
        }
        catch (FormatException error)
        {
            problems.Error(place, $"The pattern is not valid: {error.Message}.");
            return null;
        }
    }

    /// <exception cref="RegexMatchTimeoutException">The match ran out of time.</exception>
    public bool IsMatch(ReadOnlySpan<byte> utf8) => Ascii?.IsMatch(utf8) ?? IsRegexMatch(utf8);

    /// <summary>The general way, for any pattern and any text.</summary>
    public bool IsRegexMatch(ReadOnlySpan<byte> utf8)
    {
        char[]? rented = utf8.Length > StackChars ? ArrayPool<char>.Shared.Rent(utf8.Length) : null;
        Span<char> text = rented ?? stackalloc char[StackChars];
        bool matches = _regex.Value.IsMatch(text[..Encoding.UTF8.GetChars(utf8, text)]);
        if (rented is not null)
        {
            ArrayPool<char>.Shared.Return(rented);
        }

        return matches;
    }

    private static Regex Build(string translated, PatternNode root)
    {
        try
        {
            return LongestPath(root) > MaxLinearPositions
                ? Backtracking()
                : new Regex(translated, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant, LinearTimeLimit);
        }
        catch (NotSupportedException)
        {
            // Look-arounds and back-references have no linear-time matcher.
            return Backtracking();
        }

        Regex Backtracking() => new(translated, RegexOptions.CultureInvariant, BacktrackingTimeLimit);
    }

    // With counts written out. A double cannot overflow where counts multiply.
    private static double LongestPath(PatternNode node) => node switch
    {
        PatternNode.Sequence sequence => sequence.Parts.Sum(LongestPath),
        PatternNode.Choice choice => choice.Options.Max(LongestPath),
        PatternNode.Repeat repeat => LongestPath(repeat.Body) * Math.Max(repeat.Most ?? repeat.Least, 1),
        PatternNode.Capturing group => LongestPath(group.Body),
        _ => 1,
    };
}
