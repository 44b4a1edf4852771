using System.Globalization;
using System.Text.RegularExpressions;
using static FormKit.Patterns.PatternNode;

namespace FormKit.Patterns;

/// <summary>Parses JavaScript's pattern syntax, with <c>\A</c> and <c>\z</c> added.</summary>
internal sealed partial class PatternParser
{
    private const int MaxDepth = 64;

    private readonly PatternScanner _scanner;

    // Each capturing group's name, or "". Read ahead, because a reference may come before its group.
    private readonly List<string> _groups;
    private PatternFlags _flags;
    private int _captures;
    private int _depth;

    private PatternParser(string source, PatternFlags flags)
    {
        _scanner = new PatternScanner(source);
        _flags = flags;
        _groups =
        [
            .. GroupOpenings().Matches(source)
                .Where(match => match.Value[0] == '(')
                .Select(match => match.Groups[1].Value),
        ];
    }

    private bool IgnoreCase => _flags.HasFlag(PatternFlags.IgnoreCase);

    /// <exception cref="FormatException">The pattern is not valid.</exception>
    public static (PatternNode Root, bool ByCodePoint) Parse(string source, PatternFlags flags)
    {
        var parser = new PatternParser(source, flags);
        PatternNode root = parser.ReadChoice();
        return parser._scanner.AtEnd
            ? (root, parser._scanner.ByCodePoint)
            : throw parser._scanner.Fail("a ')' has no '('");
    }

    public static PatternFlags? Flag(char letter) => letter switch
    {
        'i' => PatternFlags.IgnoreCase,
        'm' => PatternFlags.Multiline,
        's' => PatternFlags.DotAll,
        'x' => PatternFlags.Extended,
        _ => null,
    };

    [GeneratedRegex(@"\\.|\[(?>\\.|[^\]\\])*\]?|\((?:(?!\?)|\?<([\w$]+)>)", RegexOptions.Singleline)]
    private static partial Regex GroupOpenings();

    [GeneratedRegex(@"\G(?:[*+?]|\{([0-9]+)(,([0-9]*))?\})")]
    private static partial Regex Quantifier();

    [GeneratedRegex(@"\G(?:([1-9][0-9]*)|k<([\w$]+)>)")]
    private static partial Regex Reference();

    [GeneratedRegex(@"\G\?(?:(?<look><?[=!])|<(?<name>(?![0-9])[\w$]+)>|(?<on>[ims]*)(?:-(?<off>[ims]+))?:)")]
    private static partial Regex GroupKind();

    [GeneratedRegex(@"\G(?:\s+|#[^\n]*)*")]
    private static partial Regex Layout();

    private static int Count(Group digits) =>
        int.TryParse(digits.ValueSpan, CultureInfo.InvariantCulture, out int count) ? count : int.MaxValue;

    private static PatternFlags Flags(Group letters) =>
        letters.Value.Aggregate(PatternFlags.None, (flags, letter) => flags | Flag(letter)!.Value);

    private PatternNode ReadChoice()
    {
        var options = new List<PatternNode>();
        do
        {
            var parts = new List<PatternNode>();
            for (SkipLayout(); _scanner.Rest is [not ('|' or ')'), ..]; SkipLayout())
            {
                parts.Add(ReadTerm());
            }

            options.Add(new Sequence(parts));
        }
        while (_scanner.Take("|"));

        return options.Count == 1 ? options[0] : new Choice(options);
    }

    private PatternNode ReadTerm()
    {
        PatternNode atom = ReadAtom();
        SkipLayout();
        if (_scanner.Peek(Quantifier()) is not { Success: true } quantifier)
        {
            return atom;
        }

        if (atom is Start or End or WordBoundary or Look { Behind: true })
        {
            throw _scanner.Fail($"'{quantifier.Value}' has nothing to repeat");
        }

        _scanner.Skip(quantifier.Length);
        GroupCollection parts = quantifier.Groups;
        (int least, int? most) = quantifier.Value switch
        {
            "*" => (0, null),
            "+" => (1, null),
            "?" => (0, 1),
            _ when !parts[2].Success => (Count(parts[1]), Count(parts[1])),
            _ when parts[3].Length == 0 => (Count(parts[1]), (int?)null),
            _ => (Count(parts[1]), Count(parts[3])),
        };
        return least > most
            ? throw _scanner.Fail($"the numbers in '{quantifier.Value}' are out of order")
            : new Repeat(atom, least, most, Lazy: _scanner.Take("?"));
    }

    private PatternNode ReadAtom()
    {
        if (_scanner.Peek(Quantifier()) is { Success: true } stray)
        {
            throw _scanner.Fail($"'{stray.Value}' has nothing to repeat");
        }

        return _scanner.ReadCharacter() switch
        {
            '^' => new Start(_flags.HasFlag(PatternFlags.Multiline)),
            '$' => new End(_flags.HasFlag(PatternFlags.Multiline)),
            '.' when _flags.HasFlag(PatternFlags.DotAll) => new OneOf(new CharacterSet([]).Complement()),
            '.' => new OneOf(CharacterSet.LineEnds.Complement()),
            '(' => ReadGroup(),
            '[' when _scanner.Take("^") => new OneOf(Cased(_scanner.ReadClassMembers()).Complement()),
            '[' => new OneOf(Cased(_scanner.ReadClassMembers())),
            '\\' when _scanner.Take("A") => new Start(OfLine: false),
            '\\' when _scanner.Take("z") => new End(OfLine: false),
            '\\' when _scanner.Take("b") => new WordBoundary(Negated: false),
            '\\' when _scanner.Take("B") => new WordBoundary(Negated: true),
            '\\' => ReadReference() ?? (PatternNode)new OneOf(Cased(_scanner.ReadEscape(inClass: false))),
            var literal => new OneOf(Cased(CharacterSet.Of(literal))),
        };
    }

    private BackReference? ReadReference()
    {
        if (_scanner.Peek(Reference()) is not { Success: true } reference)
        {
            return null;
        }

        bool named = reference.Groups[2].Success;
        int number = named ? _groups.IndexOf(reference.Groups[2].Value) + 1 : Count(reference.Groups[1]);
        if (number >= 1 && number <= _groups.Count)
        {
            _scanner.Skip(reference.Length);
            return new BackReference(number, IgnoreCase);
        }

        return named && _groups.Exists(name => name.Length > 0)
            ? throw _scanner.Fail($"no group is named '{reference.Groups[2].Value}'")
            : null;
    }

    private PatternNode ReadGroup()
    {
        Match kind = _scanner.Peek(GroupKind());
        if (!kind.Success && _scanner.Rest is ['?', ..])
        {
            throw _scanner.Fail("JavaScript has no group that starts this way");
        }

        if (++_depth > MaxDepth)
        {
            throw _scanner.Fail($"groups are nested more than {MaxDepth} deep");
        }

        _scanner.Skip(kind.Length);
        int number = !kind.Success || kind.Groups["name"].Success ? ++_captures : 0;
        PatternFlags outer = _flags;
        _flags = (_flags | Flags(kind.Groups["on"])) & ~Flags(kind.Groups["off"]);
        PatternNode body = ReadChoice();
        _flags = outer;
        _depth--;
        if (!_scanner.Take(")"))
        {
            throw _scanner.Fail("a '(' is not closed");
        }

        if (kind.Groups["look"] is { Success: true, Value: var look })
        {
            return new Look(body, Behind: look[0] == '<', Negated: look[^1] == '!');
        }

        return number > 0 ? new Capturing(body, number) : body;
    }

    private CharacterSet Cased(CharacterSet set) => IgnoreCase ? set.WithOtherCases() : set;

    private void SkipLayout()
    {
        if (_flags.HasFlag(PatternFlags.Extended))
        {
            _scanner.Skip(_scanner.Peek(Layout()).Length);
        }
    }
}
