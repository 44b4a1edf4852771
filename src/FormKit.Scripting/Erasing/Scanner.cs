namespace FormKit.Scripting.Erasing;

/// <summary>
/// Splits a script into tokens on demand. Only the parser knows where a regular expression or a template's text
/// stands, so it asks for those itself, and nothing here ever fails.
/// </summary>
internal sealed class Scanner(string source)
{
    // Longest first. A '>' always stands alone, since it may close a list of types.
    private static readonly string[] Signs =
    [
        "...", "===", "!==", "**=", "<<=", "&&=", "||=", "??=", "=>", "==", "!=", "<=", "&&", "||", "??", "?.", "++",
        "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<", "**",
    ];

    public static bool IsWordPart(char character) =>
        char.IsAsciiLetterOrDigit(character)
        || character is '_' or '$' or '#' or '\\'
        || (character > 127 && !IsSpace(character));

    public Token Read(int from)
    {
        int start = SkipSpace(from);
        bool startsLine = source.AsSpan(from, start - from).IndexOfAny("\n\r\u2028\u2029") >= 0;
        char first = At(start);
        if (start == source.Length)
        {
            return new Token("", start, start, StartsLine: true);
        }

        if (first is '"' or '\'' or (>= '0' and <= '9') || (first == '.' && char.IsAsciiDigit(At(start + 1))))
        {
            return new Token("", start, first is '"' or '\'' ? EndOfString(start) : EndOfNumber(start), startsLine);
        }

        int end = IsWordPart(first) ? EndOfWord(start) : start + LengthOfSign(start);
        return new Token(source[start..end], start, end, startsLine);
    }

    /// <summary>The offset after a regular expression and its flags; null where it is never closed.</summary>
    public int? EndOfRegex(int slash)
    {
        bool inClass = false;
        for (
            int at = slash + 1;
            at < source.Length && source[at] is not ('\n' or '\r');
            at += source[at] == '\\' ? 2 : 1)
        {
            if (source[at] == '/' && !inClass)
            {
                return EndOfWord(at + 1);
            }

            inClass = source[at] == '[' || (inClass && source[at] != ']');
        }

        return null;
    }

    /// <summary>
    /// The offset after the <c>`</c> or the <c>${</c> that ends a template's text; null where there is neither.
    /// </summary>
    public (int End, bool IsLast)? EndOfTemplateText(int from)
    {
        for (int at = from; at < source.Length; at += source[at] == '\\' ? 2 : 1)
        {
            if (source[at] == '`' || (source[at] == '$' && At(at + 1) == '{'))
            {
                return source[at] == '`' ? (at + 1, true) : (at + 2, false);
            }
        }

        return null;
    }

    private static bool IsSpace(char character) => char.IsWhiteSpace(character) || character == '\uFEFF';

    private char At(int offset) => offset < source.Length ? source[offset] : '\0';

    private int SkipSpace(int at)
    {
        while (true)
        {
            if (IsSpace(At(at)))
            {
                at++;
            }
            else if (At(at) == '/' && At(at + 1) == '/')
            {
                at = source.AsSpan(at).IndexOfAny("\n\r\u2028\u2029") is >= 0 and int length
                    ? at + length
                    : source.Length;
            }
            else if (At(at) == '/' && At(at + 1) == '*')
            {
                at = source.IndexOf("*/", at + 2, StringComparison.Ordinal) is >= 0 and int end
                    ? end + 2
                    : source.Length;
            }
            else
            {
                return at;
            }
        }
    }

    private int EndOfWord(int at)
    {
        while (IsWordPart(At(at)))
        {
            at++;
        }

        return at;
    }

    // The sign of an exponent reads as an operator, which changes nothing about what is a type.
    private int EndOfNumber(int start)
    {
        int end = EndOfWord(start);
        return At(end) == '.' ? EndOfWord(end + 1) : end;
    }

    private int EndOfString(int quote)
    {
        int at = quote + 1;
        while (at < source.Length && source[at] != source[quote])
        {
            at += source[at] == '\\' ? 2 : 1;
        }

        return Math.Min(at + 1, source.Length);
    }

    private int LengthOfSign(int start)
    {
        string? sign = Array.Find(Signs, known => source.AsSpan(start).StartsWith(known));

        // In "a ?.5 : 1" the dot belongs to the number.
        return sign is null || (sign == "?." && char.IsAsciiDigit(At(start + 2))) ? 1 : sign.Length;
    }
}
