using System.Globalization;
using System.Text.RegularExpressions;

namespace FormKit.Patterns;

/// <summary>Reads a pattern's characters, escapes and classes, with the leniency that browsers have.</summary>
internal sealed partial class PatternScanner(string source)
{
    private int _position;

    /// <summary>
    /// Whether a character is a code point rather than a UTF-16 unit. JavaScript needs its <c>u</c> flag for
    /// <c>\p{…}</c> and <c>\u{…}</c>, so a pattern that uses either is read as if it had that flag.
    /// </summary>
    public bool ByCodePoint { get; } = CodePointEscape().IsMatch(source);

    public bool AtEnd => _position >= source.Length;

    public ReadOnlySpan<char> Rest => source.AsSpan(_position);

    public FormatException Fail(string message) => new($"{message} (at character {Math.Max(_position, 1)})");

    public void Skip(int count) => _position += count;

    public bool Take(string text)
    {
        bool found = Rest.StartsWith(text, StringComparison.Ordinal);
        _position += found ? text.Length : 0;
        return found;
    }

    /// <summary>Matches, without moving, an expression that starts with <c>\G</c>.</summary>
    public Match Peek(Regex expression) => expression.Match(source, _position);

    public int ReadCharacter()
    {
        if (ByCodePoint && char.IsSurrogatePair(source, _position))
        {
            _position += 2;
            return char.ConvertToUtf32(source, _position - 2);
        }

        return source[_position++];
    }

    /// <summary>Reads what follows a backslash.</summary>
    public CharacterSet ReadEscape(bool inClass)
    {
        if (AtEnd)
        {
            throw Fail("it ends with a backslash");
        }

        if (Peek(NumericEscape()) is { Success: true } numeric)
        {
            Skip(numeric.Length);
            return CharacterSet.Of(Numeric(numeric));
        }

        int letter = ReadCharacter();
        return letter switch
        {
            'd' => CharacterSet.Digits,
            'D' => CharacterSet.Digits.Complement(),
            'w' => CharacterSet.Word,
            'W' => CharacterSet.Word.Complement(),
            's' => CharacterSet.Spaces,
            'S' => CharacterSet.Spaces.Complement(),
            'p' when Take("{") => ReadProperty(),
            'P' when Take("{") => ReadProperty().Complement(),
            'c' => CharacterSet.Of(ReadControl(inClass)),
            'b' => CharacterSet.Of('\b'),
            'f' => CharacterSet.Of('\f'),
            'n' => CharacterSet.Of('\n'),
            'r' => CharacterSet.Of('\r'),
            't' => CharacterSet.Of('\t'),
            'v' => CharacterSet.Of('\v'),
            _ => CharacterSet.Of(letter),
        };
    }

    /// <summary>Reads the members of a class, and its closing bracket.</summary>
    public CharacterSet ReadClassMembers()
    {
        var ranges = new List<(int, int)>();
        while (!Take("]"))
        {
            CharacterSet from = ReadClassAtom();
            if (Rest is not ['-', not ']', ..])
            {
                ranges.AddRange(from.Ranges);
                continue;
            }

            Skip(1);
            CharacterSet to = ReadClassAtom();
            if (from.Single is { } first && to.Single is { } last)
            {
                ranges.Add(first <= last ? (first, last) : throw Fail("a range runs backwards"));
            }
            else
            {
                ranges.AddRange([.. from.Ranges, ('-', '-'), .. to.Ranges]);
            }
        }

        return new CharacterSet(ranges);
    }

    [GeneratedRegex(@"(?<!\\)(\\\\)*\\[pPu]\{")]
    private static partial Regex CodePointEscape();

    [GeneratedRegex(
        @"\G(?:x(?<hex>[0-9A-Fa-f]{2})|u(?<hex>[0-9A-Fa-f]{4})|u\{(?<hex>[0-9A-Fa-f]{1,6})\}"
        + "|(?<octal>[0-3][0-7]{0,2}|[4-7][0-7]?))")]
    private static partial Regex NumericEscape();

    [GeneratedRegex(@"\G\\u([Dd][C-Fc-f][0-9A-Fa-f]{2})")]
    private static partial Regex LowSurrogateEscape();

    private static int Hexadecimal(Group digits) =>
        int.Parse(digits.ValueSpan, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private int Numeric(Match escape)
    {
        if (escape.Groups["octal"].Success)
        {
            return Convert.ToInt32(escape.Value, 8);
        }

        int value = Hexadecimal(escape.Groups["hex"]);
        if (ByCodePoint && value is >= 0xD800 and <= 0xDBFF && Peek(LowSurrogateEscape()) is { Success: true } low)
        {
            Skip(low.Length);
            return char.ConvertToUtf32((char)value, (char)Hexadecimal(low.Groups[1]));
        }

        return value <= CharacterSet.LastCodePoint ? value : throw Fail("a code point is above 10FFFF");
    }

    private int ReadControl(bool inClass)
    {
        if (Rest is [var next, ..] && (char.IsAsciiLetter(next) || (inClass && next is '_' or (>= '0' and <= '9'))))
        {
            return ReadCharacter() % 32;
        }

        // With no letter after it, "\c" is a backslash and then a "c".
        Skip(-1);
        return '\\';
    }

    private CharacterSet ReadProperty()
    {
        int length = Rest.IndexOf('}');
        string name = length < 0 ? throw Fail("a '\\p{' is not closed") : Rest[..length].ToString();
        Skip(length + 1);
        return UnicodeProperties.Find(name)
            ?? throw Fail($"the Unicode property '{name}' is not known; use a category such as L, or a script");
    }

    private CharacterSet ReadClassAtom()
    {
        if (AtEnd)
        {
            throw Fail("a '[' is not closed");
        }

        return Take("\\") ? ReadEscape(inClass: true) : CharacterSet.Of(ReadCharacter());
    }
}
