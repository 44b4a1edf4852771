namespace FormKit.Scripting.Erasing;

/// <summary>The parser's place among the tokens, and the edits that it has decided on so far.</summary>
internal sealed class Cursor
{
    public const int MaxDepth = 100;

    // Reading something twice, first as a guess, must not add up to more than a few passes.
    private const int MostTokensPerCharacter = 20;

    private readonly Scanner _scanner;
    private int _depth;
    private long _budget;

    public Cursor(string source)
    {
        _scanner = new Scanner(source);
        _budget = (source.Length + 1000L) * MostTokensPerCharacter;
        Token = _scanner.Read(0);
    }

    public Token Token { get; private set; }

    public string Text => Token.Text;

    /// <summary>The offset after the token before this one.</summary>
    public int PreviousEnd { get; private set; }

    public List<Edit> Edits { get; } = [];

    public Token Peek => _scanner.Read(Token.End);

    public Token After(Token token) => _scanner.Read(token.End);

    public void Next() => MoveTo(Token.IsEnd ? throw Unexpected() : Token.End);

    public bool Take(string text)
    {
        bool found = Text == text;
        if (found)
        {
            Next();
        }

        return found;
    }

    public void Expect(string text)
    {
        if (!Take(text))
        {
            throw Unexpected($"Expected '{text}', but found");
        }
    }

    public void Word()
    {
        MoveTo(Token.IsWord ? Token.End : throw Unexpected("Expected a name, but found"));
    }

    /// <summary>Reads items between commas, up to and including the closing sign.</summary>
    public void List(string close, Action item)
    {
        while (!Take(close))
        {
            if (!Take(","))
            {
                item();
                _ = Text == close || Take(",") ? true : throw Unexpected($"Expected ',' or '{close}', but found");
            }
        }
    }

    /// <summary>Blanks whatever is read.</summary>
    public void Erase(Action read, string replacement = "")
    {
        (int start, int edits) = (Token.Start, Edits.Count);
        read();
        Edits.RemoveRange(edits, Edits.Count - edits);
        Edits.Add(new Edit(EditKind.Erase, start, PreviousEnd, replacement));
    }

    /// <summary>Reads as a guess, and goes back where the text turns out to be something else.</summary>
    public bool Try(Func<bool> read)
    {
        (Token token, int previousEnd, int edits, int depth) = (Token, PreviousEnd, Edits.Count, _depth);
        try
        {
            if (read())
            {
                return true;
            }
        }
        catch (ScriptSyntaxException error) when (!error.IsRefusal)
        {
            // A wrong guess costs far more than a token.
            _budget -= MostTokensPerCharacter;
        }

        (Token, PreviousEnd, _depth) = (token, previousEnd, depth);
        Edits.RemoveRange(edits, Edits.Count - edits);
        return false;
    }

    public void Nested(Action read)
    {
        if (++_depth > MaxDepth)
        {
            throw new ScriptSyntaxException(
                $"The script nests more than {MaxDepth} levels deep.", Token.Start, isRefusal: true);
        }

        read();
        _depth--;
    }

    public void Regex() =>
        MoveTo(_scanner.EndOfRegex(Token.Start) ?? throw Fault("A regular expression is never closed."));

    /// <summary>Reads a template, with whatever stands in each <c>${…}</c>.</summary>
    public void Template(Action inside)
    {
        while (true)
        {
            (int end, bool isLast) = _scanner.EndOfTemplateText(Token.End)
                ?? throw Fault("A template is never closed.");
            MoveTo(end);
            if (isLast)
            {
                return;
            }

            Nested(inside);
            _ = Text == "}" ? true : throw Unexpected("Expected '}', but found");
        }
    }

    public ScriptSyntaxException Refusal(string construct, string mend) =>
        new($"FormKit only erases types, so it cannot run {construct}. {mend}", Token.Start, isRefusal: true);

    public ScriptSyntaxException Unexpected(string lead = "Did not expect") => Fault(Token switch
    {
        { IsEnd: true } => $"{lead} the end of the script.",
        { IsLiteral: true } => $"{lead} a literal.",
        _ => $"{lead} '{Text}'.",
    });

    private ScriptSyntaxException Fault(string message) => new(message, Token.Start, isRefusal: false);

    private void MoveTo(int offset)
    {
        if (--_budget < 0)
        {
            throw new ScriptSyntaxException("The script is too tangled to read. Simplify it.", offset, isRefusal: true);
        }

        (PreviousEnd, Token) = (offset, _scanner.Read(offset));
    }
}
