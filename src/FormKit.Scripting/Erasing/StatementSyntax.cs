namespace FormKit.Scripting.Erasing;

/// <summary>
/// Goes through statements. It accepts more than JavaScript does; the engine's own parser then judges the result.
/// </summary>
internal sealed class StatementSyntax
{
    private readonly Cursor _cursor;
    private readonly TypeSyntax _types;
    private readonly FunctionSyntax _functions;

    public StatementSyntax(Cursor cursor)
    {
        _cursor = cursor;
        _types = new TypeSyntax(cursor);
        _functions = new FunctionSyntax(cursor, _types, this);
        Expressions = new ExpressionSyntax(cursor, _types, _functions);
    }

    public ExpressionSyntax Expressions { get; }

    public void Script()
    {
        while (!_cursor.Token.IsEnd)
        {
            Statement();
        }
    }

    public void Block()
    {
        _cursor.Expect("{");
        while (!_cursor.Take("}"))
        {
            _cursor.Nested(Statement);
        }
    }

    // A keyword and what it governs are read as two statements, which is all that finding types needs.
    private void Statement()
    {
        bool declares = _cursor.Peek is { IsWord: true, StartsLine: false, Text: not ("in" or "instanceof" or "as") };
        Action read = _cursor.Text switch
        {
            "{" => Block,
            ";" or "else" or "do" or "try" or "finally" or "debugger" or "break" or "continue" => _cursor.Next,
            "return" or "throw" => Result,
            "if" or "while" or "switch" or "with" or "for" or "catch" => Head,
            "case" or "default" => Case,
            "const" when _cursor.Peek.Text == "enum" => throw RefuseEnum(),
            "enum" => throw RefuseEnum(),
            "var" or "const" => Variables,
            "let" when declares || _cursor.Peek.Text is "[" or "{" => Variables,
            "function" => () => _functions.Function(isStatement: true),
            "async" when _cursor.Peek is { Text: "function", StartsLine: false } => () =>
                _functions.Function(isStatement: true),
            "class" => _functions.Class,
            "export" => Export,
            "interface" when declares => () => _cursor.Erase(Interface, ";"),
            "type" when declares => () => _cursor.Erase(Alias, ";"),
            "namespace" or "module" when declares => throw _cursor.Refusal("a namespace", "Use a plain object."),
            "declare" when declares => throw _cursor.Refusal("'declare'", "Remove the declaration."),
            "abstract" when declares => throw _cursor.Refusal("an abstract class", "Use a plain class."),
            _ when _cursor.Token.IsWord && _cursor.Peek.Text == ":" => Case,
            _ => Expressions.Sequence,
        };
        read();
    }

    private ScriptSyntaxException RefuseEnum() =>
        _cursor.Refusal("an enum", "Use a plain object or a union of strings.");

    private void Result()
    {
        _cursor.Next();
        if (_cursor.Token is { StartsLine: false, Text: not (";" or "}") })
        {
            Expressions.Sequence();
        }
    }

    private void Head()
    {
        bool isCatch = _cursor.Text == "catch";
        _cursor.Next();
        _functions.SawAwait |= _cursor.Take("await");
        if (isCatch && _cursor.Text != "(")
        {
            return;
        }

        _cursor.Expect("(");
        if (isCatch)
        {
            _functions.Binding();
            _types.EraseAnnotation();
        }

        for (bool first = true; !_cursor.Take(")"); first = false)
        {
            Action part = _cursor.Text switch
            {
                ";" => _cursor.Next,
                "of" or "in" when !first => _cursor.Next,
                "var" or "let" or "const" => Variables,
                _ => Expressions.Sequence,
            };
            part();
        }
    }

    // Also a label.
    private void Case()
    {
        if (_cursor.Take("case"))
        {
            Expressions.One(beforeColon: true);
        }
        else
        {
            _cursor.Next();
        }

        _cursor.Expect(":");
    }

    private void Variables()
    {
        do
        {
            _cursor.Next();
            _functions.Binding();
            if (_cursor.Token is { Text: "!", StartsLine: false })
            {
                _cursor.Erase(_cursor.Next);
            }

            _types.EraseAnnotation();
            if (_cursor.Take("="))
            {
                Expressions.One();
            }
        }
        while (_cursor.Text == ",");
    }

    private void Export()
    {
        _cursor.Erase(() => _ = _cursor.Take("export") && _cursor.Take("default"));
        if (_cursor.Text is "{" or "*" or "=")
        {
            throw _cursor.Refusal("a list of exports", "Remove it: the script's function is found by itself.");
        }
    }

    private void Interface()
    {
        do
        {
            _cursor.Next();
            _types.Skip();
        }
        while (_cursor.Text is "," or "extends");
        _types.Brackets();
    }

    private void Alias()
    {
        _cursor.Next();
        _types.Skip();
        _cursor.Expect("=");
        _types.Skip();
    }
}
