using System.Collections.Frozen;

namespace FormKit.Scripting.Erasing;

/// <summary>
/// Goes through expressions. Precedence has no bearing on what is a type, so operands and operators only alternate.
/// </summary>
internal sealed class ExpressionSyntax(Cursor cursor, TypeSyntax types, FunctionSyntax functions)
{
    private static readonly FrozenSet<string> Prefixes =
        FrozenSet.Create(StringComparer.Ordinal, "! ~ + - ++ -- ... typeof void delete await yield new".Split(' '));

    private static readonly FrozenSet<string> Operators = FrozenSet.Create(
        StringComparer.Ordinal,
        "= += -= *= /= %= **= <<= &= |= ^= &&= ||= ??= || && ?? | & ^ == != === !== < <= << + - * / % ** in instanceof".Split(
            ' '));

    /// <summary>Reads expressions between commas.</summary>
    public void Sequence()
    {
        do
        {
            One();
        }
        while (cursor.Take(","));
    }

    public void One() => One(beforeColon: false);

    /// <param name="beforeColon">
    /// Whether this is the middle of <c>a ? b : c</c>, where a colon need not start a type.
    /// </param>
    public void One(bool beforeColon) => cursor.Nested(() =>
    {
        // An arrow function takes in all that follows it.
        while (!functions.TryArrow(beforeColon))
        {
            Operand();
            if (!TakeOperator())
            {
                return;
            }
        }
    });

    public void Key()
    {
        if (cursor.Take("["))
        {
            One();
            cursor.Expect("]");
            return;
        }

        _ = cursor.Token is { IsWord: true } or { IsLiteral: true } ? true : throw cursor.Unexpected();
        cursor.Next();
    }

    /// <summary>Reads an operand with its prefixes, calls and members.</summary>
    public void Operand()
    {
        while (Prefixes.Contains(cursor.Text) || cursor.Text == "<")
        {
            string prefix = cursor.Text;
            functions.SawAwait |= prefix == "await";
            (prefix == "<" ? types.EraseGenerics : (Action)cursor.Next)();
            if (prefix == "yield"
                && !cursor.Take("*")
                && cursor.Token is { StartsLine: true } or { Text: ")" or "]" or "}" or ";" or "," })
            {
                return;
            }
        }

        Primary();
        while (TakeSuffix())
        {
            // Each suffix has been read by the test.
        }
    }

    private void Primary()
    {
        switch (cursor.Text)
        {
            case "(" or "[":
                string close = cursor.Text == "(" ? ")" : "]";
                cursor.Next();
                cursor.List(close, One);
                break;
            case "{":
                cursor.Next();
                cursor.List("}", Property);
                break;
            case "/" or "/=":
                cursor.Regex();
                break;
            case "`":
                cursor.Template(Sequence);
                break;
            case "function":
            case "async" when cursor.Peek is { Text: "function", StartsLine: false }:
                functions.Function(isStatement: false);
                break;
            case "class":
                functions.Class();
                break;
            case "import":
                throw cursor.Refusal("'import'", "Put what the script needs into the script.");
            case "@":
                throw cursor.Refusal("a decorator", "Call a function instead.");
            case ".":
                // As in "new.target".
                break;
            default:
                Key();
                break;
        }
    }

    private void Property()
    {
        if (cursor.Text == "...")
        {
            One();
            return;
        }

        functions.MemberPrefixes();
        Key();
        if (cursor.Text is "(" or "<")
        {
            functions.Method();
        }
        else if (cursor.Take(":") || cursor.Take("="))
        {
            One();
        }
    }

    private bool TakeSuffix()
    {
        switch (cursor.Token)
        {
            case { Text: "." or "?." }:
                cursor.Next();
                _ = cursor.Token.IsWord && cursor.Take(cursor.Text);
                return true;
            case { Text: "(" or "[" or "`" }:
                Primary();
                return true;
            case { Text: "++" or "--", StartsLine: false }:
                cursor.Next();
                return true;
            case { Text: "!", StartsLine: false }:
                cursor.Erase(cursor.Next);
                return true;
            case { Text: "as" or "satisfies", StartsLine: false }:
                EraseAssertion();
                return true;
            default:
                return cursor.Text == "<" && cursor.Try(() =>
                {
                    types.EraseGenerics();
                    return cursor.Text is "(" or "`" or ";" or ")";
                });
        }
    }

    private void EraseAssertion()
    {
        cursor.Erase(() =>
        {
            cursor.Next();
            types.Skip();
        });

        // A type ends the statement at a line's end, where a value would go on to be called or indexed.
        if (cursor.Token is { StartsLine: true, Text: "(" or "[" or "`" })
        {
            cursor.Edits[^1] = cursor.Edits[^1] with { Text = ";" };
        }
    }

    private bool TakeOperator()
    {
        if (cursor.Take("?"))
        {
            One(beforeColon: true);
            cursor.Expect(":");
            return true;
        }

        if (!cursor.Take(">"))
        {
            return Operators.Contains(cursor.Text) && cursor.Take(cursor.Text);
        }

        while (cursor.Text is ">" or "=" && cursor.Token.Start == cursor.PreviousEnd)
        {
            cursor.Next();
        }

        return true;
    }
}
