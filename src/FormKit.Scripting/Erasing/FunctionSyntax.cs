namespace FormKit.Scripting.Erasing;

/// <summary>Goes through functions and classes, where most types stand.</summary>
internal sealed class FunctionSyntax(Cursor cursor, TypeSyntax types, StatementSyntax statements)
{
    public const string EntryName = "myFunction";

    // Places that have turned out to start no arrow function, so that nested guesses are each made once.
    private readonly HashSet<int> _notArrows = [];
    private int _depth;

    /// <summary>Whether the function being read has used <c>await</c>.</summary>
    public bool SawAwait { get; set; }

    private ExpressionSyntax Expressions => statements.Expressions;

    public void Function(bool isStatement)
    {
        (int start, int edits) = (cursor.Token.Start, cursor.Edits.Count);
        bool isAsync = cursor.Take("async");
        cursor.Expect("function");
        cursor.Take("*");
        if (cursor.Token.IsWord)
        {
            cursor.Next();
        }
        else if (isStatement)
        {
            cursor.Edits.Add(new Edit(EditKind.Insert, cursor.Token.Start, Text: $" {EntryName}"));
        }

        Signature();
        if (cursor.Text == "{")
        {
            Body(start, isAsync, statements.Block);
            return;
        }

        // An overload's signature, which has no body.
        cursor.Edits.RemoveRange(edits, cursor.Edits.Count - edits);
        cursor.Edits.Add(
            new Edit(EditKind.Erase, isStatement ? start : throw cursor.Unexpected(), cursor.PreviousEnd, ";"));
    }

    public void Method()
    {
        Signature();
        Body(start: 0, isAsync: true, statements.Block);
    }

    public bool TryArrow(bool beforeColon)
    {
        int start = cursor.Token.Start;
        bool isAsync =
            cursor.Text == "async"
            && cursor.Peek is { StartsLine: false } and ({ Text: "(" or "<" } or { IsWord: true });
        if (!(isAsync || cursor.Text is "(" or "<" || (cursor.Token.IsWord && cursor.Peek.Text == "=>"))
            || _notArrows.Contains(start))
        {
            return false;
        }

        void ArrowBody() =>
            Body(start, isAsync, cursor.Text == "{" ? statements.Block : () => Expressions.One(beforeColon));

        // In "a ? (b) : c => d" what looks like a return type is the other branch, which shows only after the body.
        bool bodyRead = false;
        bool isArrow = cursor.Try(() =>
        {
            bool typed = ArrowHead(isAsync);
            if (!cursor.Take("=>"))
            {
                return false;
            }

            bodyRead = typed && beforeColon;
            (bodyRead ? ArrowBody : (Action?)null)?.Invoke();
            return !bodyRead || cursor.Text == ":";
        });
        if (isArrow && !bodyRead)
        {
            ArrowBody();
        }

        return isArrow || !_notArrows.Add(start);
    }

    /// <summary>Reads a name or a destructuring pattern.</summary>
    public void Binding()
    {
        if (cursor.Text is "[" or "{")
        {
            // A pattern is written as the literal that it takes apart.
            string close = cursor.Text == "[" ? "]" : "}";
            cursor.Next();
            cursor.Nested(() => cursor.List(close, () => PatternPart(inObject: close == "}")));
            return;
        }

        cursor.Word();
    }

    /// <summary>Reads <c>static</c>, <c>get</c>, <c>async</c> and the like before a member's name.</summary>
    public void MemberPrefixes()
    {
        while (cursor.Text is "static" or "get" or "set" or "async" && StartsKey(cursor.Peek))
        {
            cursor.Next();
        }

        cursor.Take("*");
    }

    public void Class()
    {
        cursor.Expect("class");
        _ = cursor.Token is { IsWord: true, Text: not ("extends" or "implements") } && cursor.Take(cursor.Text);
        types.EraseGenerics();
        if (cursor.Take("extends"))
        {
            cursor.Nested(Expressions.Operand);
            types.EraseGenerics();
        }

        if (cursor.Text == "implements")
        {
            cursor.Erase(() =>
            {
                while (cursor.Take("implements") || cursor.Take(","))
                {
                    types.Skip();
                }
            });
        }

        cursor.Expect("{");
        while (!cursor.Take("}"))
        {
            cursor.Nested(cursor.Text == ";" ? cursor.Next : ClassMember);
        }
    }

    private static bool StartsKey(Token token) =>
        token is { IsWord: true } or { IsLiteral: true } or { Text: "[" or "*" };

    private static bool IsModifier(string word) =>
        word is "public" or "private" or "protected" or "readonly" or "override";

    private void ClassMember()
    {
        while ((IsModifier(cursor.Text) || cursor.Text == "static") && StartsKey(cursor.Peek))
        {
            (cursor.Text == "static" ? cursor.Next : (Action)(() => cursor.Erase(cursor.Next)))();
        }

        if (cursor.Text == "@" || (cursor.Text is "abstract" or "declare" && StartsKey(cursor.Peek)))
        {
            throw cursor.Refusal(cursor.Text == "@" ? "a decorator" : $"a member marked '{cursor.Text}'", "Remove it.");
        }

        if (cursor.Text == "static" && cursor.Peek.Text == "{")
        {
            cursor.Next();
            statements.Block();
            return;
        }

        MemberPrefixes();
        Expressions.Key();
        if (cursor.Text is "?" or "!")
        {
            cursor.Erase(cursor.Next);
        }

        (cursor.Text is "(" or "<" ? Method : (Action)(() => TypeAndDefault()))();
    }

    private bool ArrowHead(bool isAsync)
    {
        _ = isAsync && cursor.Take("async");
        if (cursor.Token.IsWord)
        {
            cursor.Next();
            return false;
        }

        types.EraseGenerics();
        Parameters();
        if (cursor.Text != ":")
        {
            return false;
        }

        // No line may end before "=>", so the closing bracket moves past a return type that holds one.
        int bracket = cursor.PreviousEnd - 1;
        types.EraseAnnotation();
        cursor.Edits[^1] = cursor.Edits[^1] with { Start = bracket };
        cursor.Edits.Add(new Edit(EditKind.Erase, cursor.PreviousEnd - 1, cursor.PreviousEnd, ")"));
        return true;
    }

    private void Signature()
    {
        types.EraseGenerics();
        Parameters();
        types.EraseAnnotation();
    }

    private void Parameters()
    {
        cursor.Expect("(");
        if (cursor.Text == "this" && cursor.Peek.Text == ":")
        {
            cursor.Erase(() =>
            {
                cursor.Next();
                types.EraseAnnotation();
                cursor.Take(",");
            });
        }

        cursor.List(")", Parameter);
    }

    private void Parameter()
    {
        if (IsModifier(cursor.Text) && cursor.Peek.IsWord && cursor.Peek.Text is not ("as" or "in" or "instanceof"))
        {
            throw cursor.Refusal("a parameter property", "Declare the field, and set it in the constructor.");
        }

        int start = cursor.Token.Start;
        cursor.Take("...");
        Binding();
        bool marked = cursor.Text == "?";
        if (marked)
        {
            cursor.Erase(cursor.Next);
        }

        if (TypeAndDefault() | marked)
        {
            cursor.Edits.Add(new Edit(EditKind.Optional, start));
        }
    }

    private void PatternPart(bool inObject)
    {
        if (cursor.Take("...") || !inObject)
        {
            Binding();
        }
        else
        {
            Expressions.Key();
            (cursor.Take(":") ? Binding : (Action?)null)?.Invoke();
        }

        if (cursor.Take("="))
        {
            Expressions.One();
        }
    }

    private bool TypeAndDefault()
    {
        bool optional = types.EraseAnnotation();
        if (cursor.Take("="))
        {
            Expressions.One();
        }

        return optional;
    }

    // Formsort's editor makes the outermost function async by a checkbox, so its scripts await without saying so.
    private void Body(int start, bool isAsync, Action read)
    {
        bool outer = SawAwait;
        (SawAwait, _depth) = (false, _depth + 1);
        try
        {
            read();
            if (SawAwait && !isAsync && _depth == 1)
            {
                cursor.Edits.Add(new Edit(EditKind.Insert, start, Text: "async "));
            }
        }
        finally
        {
            (SawAwait, _depth) = (outer, _depth - 1);
        }
    }
}
