using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>
/// Splits Liquid into tokens. Comments vanish, raw blocks become text, and each line of <c>liquid</c> a tag.
/// </summary>
internal sealed partial class Lexer(string text, Action<int, string> error)
{
    private const int LongestQuotedRest = 1000;

    private readonly List<Token> _tokens = [];
    private bool _trimNext;

    public List<Token> Read(int position)
    {
        while (Opening().Match(text, position) is { Success: true } open)
        {
            bool isOutput = open.ValueSpan[1] == '{';
            int from = open.Index + open.Length;
            int close = text.IndexOf(isOutput ? "}}" : "%}", from, StringComparison.Ordinal);
            if (close < 0)
            {
                error(open.Index, $"This '{open.Value}' is never closed.");
                return _tokens;
            }

            close = PastQuotes(from, close);
            AddText(position, open.Index, trimEnd: open.ValueSpan[^1] == '-');
            _trimNext = close > from && text[close - 1] == '-';
            int to = _trimNext ? close - 1 : close;
            position = close + 2;
            Token token = isOutput ? new("echo", open.Index, position, from, to) : Tag(open.Index, position, from, to);
            switch (token.Name)
            {
                case "raw" or "comment" or "doc":
                    position = SkipBlock(token);
                    break;
                case "liquid":
                    AddLines(token.From, token.To);
                    break;
                case not "#":
                    _tokens.Add(token);
                    break;
            }
        }

        AddText(position, text.Length, trimEnd: false);
        return _tokens;
    }

    [GeneratedRegex(@"\{[{%]-?")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\{%-?\s*(end)?(raw|comment|doc)\s*(-?)%\}")]
    private static partial Regex BlockEdge();

    // No tag begins with a filter, a comma or "name:", so such a line belongs to the one before it.
    [GeneratedRegex(@"\G\s*(?:[|,]|[\w-]+:|(?:and|or)\s)")]
    private static partial Regex Continuation();

    // A tag's end inside a quoted text is text, if the quote and then the tag end on the same line.
    private int PastQuotes(int from, int close)
    {
        if (text.AsSpan(from..close).TrimStart().StartsWith('#') || text.AsSpan(from..close).Contains('\n'))
        {
            return close;
        }

        ReadOnlySpan<char> line = text.AsSpan(from, Math.Min(text.Length - from, close - from + LongestQuotedRest));
        line = line.IndexOf('\n') is >= 0 and int end ? line[..end] : line;
        for (int at = 0; at < line.Length; at++)
        {
            if (line[at..].StartsWith(text.AsSpan(close, 2)))
            {
                return from + at;
            }

            // A quote after a letter is an apostrophe, so the tag's quotes do not pair up.
            if (line[at] is '"' or '\'')
            {
                int length = line[(at + 1)..].IndexOf(line[at]);
                if (length < 0 || (at > 0 && char.IsLetterOrDigit(line[at - 1])))
                {
                    break;
                }

                at += length + 1;
            }
        }

        return close;
    }

    private Token Tag(int start, int end, int from, int to)
    {
        from = to - text.AsSpan(from..to).TrimStart().Length;
        int after = from;
        while (after < to && (char.IsAsciiLetterOrDigit(text[after]) || text[after] == '_'))
        {
            after++;
        }

        return new Token(from < to && text[from] == '#' ? "#" : text[from..after], start, end, after, to);
    }

    private void AddText(int from, int to, bool trimEnd)
    {
        from = _trimNext ? to - text.AsSpan(from..to).TrimStart().Length : from;
        to = trimEnd ? from + text.AsSpan(from..to).TrimEnd().Length : to;
        if (to > from)
        {
            _tokens.Add(new Token(null, from, to, from, to));
        }
    }

    private int SkipBlock(Token opening)
    {
        int depth = 1;
        foreach (Match edge in BlockEdge().Matches(text, opening.End)
            .Where(edge => edge.Groups[2].Value == opening.Name))
        {
            depth += edge.Groups[1].Success ? -1 : Convert.ToInt32(opening.Name == "comment");
            if (depth == 0)
            {
                AddText(opening.End, opening.Name == "raw" ? edge.Index : opening.End, trimEnd: false);
                _trimNext = edge.Groups[3].Length > 0;
                return edge.Index + edge.Length;
            }
        }

        error(opening.Start, $"This '{opening.Name}' has no 'end{opening.Name}'.");
        return text.Length;
    }

    private void AddLines(int position, int to)
    {
        int comments = 0;
        while ((position = to - text.AsSpan(Math.Min(position, to)..to).TrimStart().Length) < to)
        {
            int end = text.IndexOf('\n', position, to - position) is >= 0 and int found ? found : to;
            string? name = Tag(position, end, position, end).Name;
            comments += name switch { "comment" => 1, "endcomment" => -1, _ => 0 };
            if (comments <= 0 && name is not ("#" or "endcomment" or "liquid"))
            {
                end = EndOfStatement(position, to);
                _tokens.Add(Tag(position, end, position, end));
            }

            position = end;
        }
    }

    private int EndOfStatement(int position, int to)
    {
        int depth = 0;
        for (char last = ' '; position < to; position++)
        {
            char next = text[position];
            if (next == '\n' && depth <= 0 && last is not ('|' or ':' or '=')
                && !(Continuation().Match(text, position) is { Success: true } more && more.Index + more.Length <= to))
            {
                break;
            }

            // The comment is then read as a line of its own.
            if (next == '#' && depth <= 0 && text[position - 1] is ' ' or '\t')
            {
                break;
            }

            if (next is '"' or '\'' && text.IndexOf(next, position + 1, to - position - 1) is >= 0 and int close)
            {
                position = close;
            }

            depth += next switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
            last = char.IsWhiteSpace(next) ? last : next;
        }

        return position;
    }
}
