namespace FormKit.Scripting.Erasing;

/// <summary>Finds where a type ends.</summary>
internal sealed class TypeSyntax(Cursor cursor)
{
    /// <summary>Erases <c>: Type</c> if it is there.</summary>
    /// <returns>Whether the type admits <c>undefined</c>.</returns>
    public bool EraseAnnotation(string replacement = "")
    {
        bool optional = false;
        if (cursor.Text == ":")
        {
            cursor.Erase(
                () =>
                {
                    cursor.Next();
                    cursor.Nested(() => optional = Type());
                },
                replacement);
        }

        return optional;
    }

    /// <summary>Erases <c>&lt;T extends U = V&gt;</c> or <c>&lt;string, number&gt;</c> if it is there.</summary>
    public void EraseGenerics()
    {
        if (cursor.Text == "<")
        {
            cursor.Erase(Generics);
        }
    }

    public void Skip() => cursor.Nested(() => Type());

    public void Generics()
    {
        cursor.Expect("<");
        do
        {
            _ = cursor.Text is "const" or "in" or "out" && cursor.Peek.IsWord && cursor.Take(cursor.Text);
            Skip();
            if (cursor.Take("="))
            {
                Skip();
            }
        }
        while (cursor.Take(",") && cursor.Text != ">");
        cursor.Expect(">");
    }

    /// <summary>Skips from an opening bracket to its partner.</summary>
    public void Brackets()
    {
        string close = cursor.Text switch { "(" => ")", "[" => "]", "{" => "}", _ => throw cursor.Unexpected() };
        cursor.Next();
        while (!cursor.Take(close))
        {
            Action part = cursor.Text switch
            {
                "(" or "[" or "{" => () => cursor.Nested(Brackets),
                "`" => () => cursor.Template(Skip),
                ")" or "]" or "}" => throw cursor.Unexpected(),
                _ => cursor.Next,
            };
            part();
        }
    }

    private bool Type()
    {
        bool optional = false;
        _ = cursor.Take("|") || cursor.Take("&");
        do
        {
            optional |= cursor.Text == "undefined";
            Operand();
        }
        while (cursor.Take("|") || cursor.Take("&"));

        if (!cursor.Token.StartsLine && (cursor.Take("is") || cursor.Take("extends")))
        {
            Skip();
            if (cursor.Take("?"))
            {
                Skip();
                cursor.Expect(":");
                Skip();
            }
        }

        return optional;
    }

    private void Operand()
    {
        while (cursor.Text
                is "keyof"
                    or "typeof"
                    or "readonly"
                    or "unique"
                    or "infer"
                    or "asserts"
                    or "abstract"
                    or "new"
                    or "-"
            && cursor.Peek is { IsWord: true, StartsLine: false } or { IsLiteral: true } or { Text: "(" or "[" or "{" })
        {
            cursor.Next();
        }

        if (cursor.Text == "<" || (cursor.Text == "(" && StartsParameters()))
        {
            FunctionType();
        }
        else if (cursor.Text is "(" or "[" or "{")
        {
            Brackets();
        }
        else if (cursor.Text == "`")
        {
            cursor.Template(Skip);
        }
        else
        {
            Reference();
        }

        while (cursor.Token is { Text: "[", StartsLine: false })
        {
            Brackets();
        }
    }

    private void FunctionType()
    {
        if (cursor.Text == "<")
        {
            Generics();
        }

        Brackets();
        if (cursor.Take("=>"))
        {
            Skip();
        }
    }

    private void Reference()
    {
        if (cursor.Token.IsLiteral)
        {
            cursor.Next();
            return;
        }

        do
        {
            cursor.Word();
        }
        while (cursor.Take("."));

        if (cursor.Token is { Text: "<", StartsLine: false })
        {
            Generics();
        }
    }

    // Tells "(a: A) => B" from "(A | B)", after which "=>" belongs to an arrow function.
    private bool StartsParameters() =>
        cursor.Peek is { Text: ")" or "..." or "{" or "[" }
        || (cursor.Peek.IsWord && cursor.After(cursor.Peek).Text is ":" or "," or "?" or ")");
}
