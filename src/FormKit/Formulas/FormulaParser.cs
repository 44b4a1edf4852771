using System.Globalization;
using System.Text;
using FormKit.Formulas.Values;

namespace FormKit.Formulas;

/// <summary>Parses SurveyJS's expression language.</summary>
internal sealed class FormulaParser
{
    public const int MaxLength = 100_000;
    public const int MaxDepth = 64;

    // From the loosest rank to the tightest. Where one spelling starts another, the longer comes first.
    private static readonly (string Spelling, Operator Operator)[][] Ranks =
    [
        [("||", Operator.Or), ("or", Operator.Or)],
        [("&&", Operator.And), ("and", Operator.And)],
        [
            ("<=", Operator.LessOrEqual), ("=<", Operator.LessOrEqual), ("lessorequal", Operator.LessOrEqual),
            (">=", Operator.GreaterOrEqual), ("=>", Operator.GreaterOrEqual),
            ("greaterorequal", Operator.GreaterOrEqual),
            ("==", Operator.Equal), ("=", Operator.Equal), ("equals", Operator.Equal), ("equal", Operator.Equal),
            ("!=", Operator.NotEqual), ("<>", Operator.NotEqual), ("notequals", Operator.NotEqual),
            ("notequal", Operator.NotEqual),
            ("<", Operator.Less), ("less", Operator.Less), (">", Operator.Greater), ("greater", Operator.Greater),
        ],
        [("+", Operator.Plus), ("-", Operator.Minus)],
        [("*", Operator.Times), ("/", Operator.Divide), ("%", Operator.Remainder)],
        [("^", Operator.Power), ("power", Operator.Power)],
        [
            ("*=", Operator.Contains), ("contains", Operator.Contains), ("contain", Operator.Contains),
            ("notcontains", Operator.NotContains), ("notcontain", Operator.NotContains),
            ("anyof", Operator.AnyOf), ("allof", Operator.AllOf), ("noneof", Operator.NoneOf),
        ],
    ];

    private readonly string _text;
    private int _at;
    private int _depth;

    private FormulaParser(string text) => _text = text;

    private char Next => _at < _text.Length ? _text[_at] : '\0';

    /// <summary>Null where the formula has a fault.</summary>
    public static Syntax? Parse(string text, out FormulaFault? fault)
    {
        var parser = new FormulaParser(text);
        try
        {
            fault = null;
            return parser.ReadAll();
        }
        catch (FormatException error)
        {
            fault = new FormulaFault(parser._at, error.Message);
            return null;
        }
    }

    private static bool IsLetter(char character) => char.IsAsciiLetter(character) || character == '_';

    private Syntax ReadAll()
    {
        if (_text.Length > MaxLength)
        {
            throw new FormatException($"A formula may have at most {MaxLength} characters. Split it into variables.");
        }

        Syntax whole = ReadRank(0);
        SkipSpace();
        return _at == _text.Length ? whole : throw Expected("an operator, such as 'and', '=' or '+'");
    }

    private Syntax ReadRank(int rank)
    {
        if (rank == Ranks.Length)
        {
            return ReadOperand();
        }

        Syntax first = ReadRank(rank + 1);
        List<(Operator, Syntax)>? rest = null;
        while (TakeOperator(Ranks[rank]) is { } found)
        {
            (rest ??= []).Add((found, ReadRank(rank + 1)));
        }

        return rest is null ? first : new Syntax.Chain(first, [.. rest]) { Start = first.Start, End = _at };
    }

    private Operator? TakeOperator((string Spelling, Operator Operator)[] spellings)
    {
        foreach ((string spelling, Operator found) in spellings)
        {
            if (Take(spelling))
            {
                return found;
            }
        }

        return null;
    }

    private Syntax ReadOperand()
    {
        SkipSpace();
        if (++_depth > MaxDepth)
        {
            throw new FormatException($"A formula may nest at most {MaxDepth} deep. Split it into variables.");
        }

        int start = _at;
        Syntax operand = Next switch
        {
            '(' => ReadGroup(),
            '[' => Place(start, new Syntax.List(ReadItems(']'))),
            _ when ReadFunctionName() is { } function => Place(start, new Syntax.Call(function, ReadItems(')'))),
            _ when Take("!") || Take("negate") => Place(start, new Syntax.Unary(Operator.Not, ReadOperand())),
            _ => ReadTested(start),
        };
        _depth--;
        return operand;
    }

    private Syntax Place(int start, Syntax syntax) => syntax with { Start = start, End = _at };

    private Syntax ReadGroup()
    {
        _at++;
        Syntax inner = ReadRank(0);
        return Take(")") ? inner : throw Expected("')'");
    }

    private Syntax[] ReadItems(char close)
    {
        _at++;
        List<Syntax> items = [];
        while (!Take(close.ToString()))
        {
            items.Add(items.Count == 0 || Take(",") ? ReadRank(0) : throw Expected($"',' or '{close}'"));
        }

        return [.. items];
    }

    private string? ReadFunctionName()
    {
        int start = _at;
        string word = ReadWord();
        _at = word.Length > 0 && Next == '(' ? _at : start;
        return _at > start ? word : null;
    }

    private Syntax ReadTested(int start)
    {
        Syntax atom = Place(start, ReadAtom());
        if (Take("empty"))
        {
            return Place(start, new Syntax.Unary(Operator.Empty, atom));
        }

        return Take("notempty") ? Place(start, new Syntax.Unary(Operator.NotEmpty, atom)) : atom;
    }

    private Syntax ReadAtom() => Next switch
    {
        '{' => ReadName(),
        '\'' or '"' => new Syntax.Constant(ReadQuoted()),
        '-' or (>= '0' and <= '9') => new Syntax.Constant(ReadNumber()),
        _ => ReadWord() switch
        {
            "" => throw Expected("a value, such as {name}, 5 or 'text'"),
            "null" or "undefined" => new Syntax.Constant(Value.Null),
            var word => new Syntax.Constant(((Value)word).Interpreted()),
        },
    };

    private Syntax.Name ReadName()
    {
        int length = _text.AsSpan(_at + 1).IndexOfAny('{', '}');
        if (length <= 0 || _text[_at + 1 + length] != '}')
        {
            throw new FormatException("This '{' needs a name and then a '}'.");
        }

        string path = _text.Substring(_at + 1, length);
        _at += length + 2;
        return path is ['#', _, ..] ? new Syntax.Name(path[1..], true) : new Syntax.Name(path, false);
    }

    private string ReadQuoted()
    {
        char quote = _text[_at++];
        var text = new StringBuilder();
        for (; _at < _text.Length && Next is not ('\'' or '"'); _at++)
        {
            _at += _text.AsSpan(_at) is ['\\', '\'' or '"', ..] ? 1 : 0;
            text.Append(Next);
        }

        if (Next != quote)
        {
            throw Expected($"a closing {quote} (inside a text, write a quote as \\' or \\\")");
        }

        _at++;
        return text.ToString();
    }

    private double ReadNumber()
    {
        int start = _at;
        if (_text.AsSpan(_at) is ['0', 'x', >= '0' and <= '9', ..])
        {
            _at += 2;
            SkipDigits();
            return ((Value)_text[start.._at]).AsNumber();
        }

        _at += Next == '-' ? 1 : 0;
        int first = _at;
        SkipDigits();
        if (_at == first)
        {
            throw Expected("a number (to negate an answer, write 0 - {name})");
        }

        if (_text.AsSpan(_at) is ['.', >= '0' and <= '9', ..])
        {
            _at++;
            SkipDigits();
        }
        else if (_text[first] == '0' && _at > first + 1)
        {
            _at = first;
            throw new FormatException("A whole number cannot start with 0. Put a code such as '007' in quotes.");
        }

        return double.Parse(_text.AsSpan(start.._at), CultureInfo.InvariantCulture);
    }

    private string ReadWord()
    {
        int start = _at;
        while (IsLetter(Next) || (_at > start && char.IsAsciiDigit(Next)))
        {
            _at++;
        }

        return _text[start.._at];
    }

    // Space is taken only together with what follows it, so that a part ends at its own last character.
    private bool Take(string spelling)
    {
        int start = _at;
        SkipSpace();
        bool found = _text.AsSpan(_at).StartsWith(spelling, StringComparison.OrdinalIgnoreCase);
        _at = found ? _at + spelling.Length : start;
        return found;
    }

    private void SkipSpace()
    {
        while (Next is ' ' or '\t' or '\r' or '\n')
        {
            _at++;
        }
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(Next))
        {
            _at++;
        }
    }

    private FormatException Expected(string what)
    {
        SkipSpace();
        string found = _at < _text.Length ? $"found '{StringInfo.GetNextTextElement(_text, _at)}'" : "the formula ends";
        return new FormatException($"Expected {what}, but {found}.");
    }
}
