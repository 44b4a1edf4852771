using Fluid.Ast;
using FormKit.Text;

namespace FormKit.Sites;

/// <summary>Reads the tag whose markup it is given, and its block if it has one.</summary>
internal delegate Statement TagReader(Markup markup, TemplateParser parser);

/// <summary>
/// Builds Fluid statements that know their line. A faulty tag is noted, and fails only when it is reached.
/// </summary>
internal sealed class TemplateParser
{
    private const int MaxDepth = 100;

    private static readonly Dictionary<string, TagReader> Tags =
        new([.. ControlTags.All, .. VariableTags.All, .. PartialTags.All, .. ResponseTags.All, .. ServiceTags.All,
            .. TransactionTags.All]);

    private readonly List<Token> _tokens;
    private readonly HashSet<string> _strayEnds = [];
    private readonly int? _line;
    private int _next;
    private int _depth;
    private Statement? _fatal;

    private TemplateParser(LiquidSource source, int start, int? line)
    {
        Source = source;
        _line = line;
        _tokens = new Lexer(source.Text, (offset, message) => _fatal = Fault(offset, message)).Read(start);
    }

    public static IEnumerable<string> TagNames => Tags.Keys;

    public LiquidSource Source { get; }

    /// <summary>
    /// Parses from an offset to the end. A given line stands for all of the text, as for front matter.
    /// </summary>
    public static Template Parse(LiquidSource source, int start = 0, int? line = null)
    {
        var parser = new TemplateParser(source, start, line);
        Template template = parser.Block(null, out _);
        return parser._fatal is { } fatal ? new Template([fatal]) : template;
    }

    /// <summary>
    /// Parses text that stands at an offset of a file, perhaps quoted, and notes what it finds there.
    /// </summary>
    public static Template ParsePart(LiquidSource file, string text, int offset)
    {
        var part = new LiquidSource(file.Path, text);
        Template template = Parse(part, line: file.Locate(offset).Line);
        file.Errors.AddRange(part.Errors.Select(error => (offset, error.Message)));
        file.Warnings.AddRange(part.Warnings.Select(warning => (offset, warning.Message)));
        file.Queries.AddRange(part.Queries.Select(query => (offset, query.Text)));
        part.References.ForEach(reference => file.Refer(reference.Kind, reference.Name, reference.Via, offset));
        return template;
    }

    /// <summary>Reads statements up to the opening tag's end.</summary>
    public Template Block(Markup opening) => Block(opening, out _);

    /// <summary>Reads statements up to the opening tag's end or one of its branches, and gives that tag.</summary>
    public Template Block(Markup? opening, out Markup stop, params string[] branches)
    {
        string end = $"end{opening?.Token.Name}";
        List<Statement> statements = [];
        _depth++;
        while (_next < _tokens.Count && _depth <= MaxDepth)
        {
            Token token = _tokens[_next++];
            if (opening is not null && (token.Name == end || branches.Contains(token.Name)))
            {
                _depth--;
                stop = new Markup(Source, token);
                return new Template(statements);
            }

            statements.Add(Read(token));
        }

        if (opening is not null)
        {
            _fatal ??= Fault(
                opening.Token.Start,
                _depth > MaxDepth
                    ? $"Blocks nest deeper than {MaxDepth}."
                    : $"This '{opening.Token.Name}' has no '{end}'.");
            _next = _tokens.Count;
        }

        stop = new Markup(Source, new Token(end, Source.Text.Length, Source.Text.Length, 0, 0));
        return new Template(statements);
    }

    /// <summary>Reads a block, and gives its text as it is written.</summary>
    public string BlockText(Markup opening)
    {
        Block(opening, out Markup end);
        string text = Source.Text[opening.Token.End..end.Token.Start];
        return Source.Text[opening.Token.Start] == '{' ? text : $"{{% liquid {text} %}}";
    }

    public TagPlace PlaceOf(Markup markup) => new(Source.Path, _line ?? Source.Locate(markup.Token.Start).Line);

    private Statement Read(Token token)
    {
        if (token.Name is null)
        {
            string text = Source.Text[token.From..token.To];
            return Locate(token.Start, new Step(rendering => rendering.Sink.Write(text)));
        }

        if (!Tags.TryGetValue(token.Name, out TagReader? read))
        {
            bool follows = _strayEnds.Contains(token.Name);
            _strayEnds.Add($"end{token.Name}");
            return follows ? new Template([]) : Fault(token.Start, Unknown(token.Name));
        }

        try
        {
            var markup = new Markup(Source, token);
            Statement statement = read(markup, this);
            markup.WarnOfRest();
            return Locate(token.Start, statement);
        }
        catch (Exception fault) when (fault is FormatException or OverflowException)
        {
            _strayEnds.UnionWith([$"end{token.Name}", "else", "elsif", "when"]);
            return Fault(token.Start, fault.Message);
        }
    }

    private static string Unknown(string name) =>
        name is "else" or "elsif" or "when" or "catch" || (name is ['e', 'n', 'd', .. var tag] && Tags.ContainsKey(tag))
            ? $"This '{name}' belongs to no open block."
            : $"FormKit does not offer the tag '{name}'.{Spelling.Hint(name, Tags.Keys)}";

    private Located Locate(int offset, Statement statement) =>
        new(Source.Path, _line ?? Source.Locate(offset).Line, statement);

    private Located Fault(int offset, string message)
    {
        Source.Errors.Add((offset, message));
        return Locate(offset, new Step(void (_) => throw new InvalidOperationException(message)));
    }
}
