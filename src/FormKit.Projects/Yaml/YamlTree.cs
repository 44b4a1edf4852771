using FormKit.Diagnostics;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FormKit.Projects.Yaml;

/// <summary>
/// Reads YAML into strings, nulls, lists and dictionaries. Scalars stay text, so a property named <c>no</c> or
/// <c>007</c> keeps its name. Aliases share their node, so they cannot multiply a file's size.
/// </summary>
internal sealed class YamlTree
{
    private const int MaxDepth = 32;
    private const int MaxMergedKeys = 100;
    private const string MergeKey = "<<";

    private readonly Dictionary<AnchorName, object?> _anchors = [];
    private readonly Parser _parser;
    private readonly bool _typed;

    private YamlTree(string text, bool typed)
    {
        _typed = typed;
        _parser = new Parser(new StringReader(text));
    }

    /// <summary>False, with an error noted, if the text is not one YAML document.</summary>
    /// <remarks>With <paramref name="typed"/>, a bare value that is a boolean or a number becomes one.</remarks>
    public static bool TryRead(string text, ProblemList problems, out object? root, bool typed = false)
    {
        // DOS editors end a file with Ctrl+Z.
        var tree = new YamlTree(text.TrimEnd('\u001A', '\0'), typed);
        try
        {
            root = tree.ReadStream();
            return true;
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            Mark at = exception switch
            {
                // YamlDotNet places this fault at the start of the mapping, which may be far above it.
                YamlException when exception.Message.Contains("tab as indentation", StringComparison.Ordinal) =>
                    new Mark(0, Array.FindIndex(Lines(text), IsIndentedByTab) is >= 0 and int line ? line + 1 : 1, 1),
                YamlException fault => fault.Start,
                _ => tree._parser.Current?.End ?? Mark.Empty,
            };
            problems.Error($"line {at.Line}, column {at.Column}", Explain(exception, text, at));
            root = null;
            return false;
        }
    }

    private static string Explain(Exception exception, string text, Mark at)
    {
        string message = exception is YamlException ? exception.Message : "The text is not valid YAML from here on.";
        IEnumerable<string> near = Lines(text).Skip((int)at.Line - 2).Take(3);
        return message + near.Select(line => line switch
        {
            _ when IsIndentedByTab(line) => " Indent with plain spaces, not tabs.",
            _ when line.Contains('\u00A0', StringComparison.Ordinal) => " Replace the no-break space with a plain one.",
            ['`', '`', '`', ..] => " Remove the lines of backticks.",
            _ => null,
        }).FirstOrDefault(hint => hint is not null);
    }

    private static object? Typed(string text) => text switch
    {
        "true" or "True" or "TRUE" => true,
        "false" or "False" or "FALSE" => false,
        ['0', not '.', ..] or ['+', ..] => null,
        _ => Records.PlainValue.ParseNumber(text),
    };

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").Split('\n');

    private static bool IsIndentedByTab(string line) => line.TrimStart(' ').StartsWith('\t');

    private static YamlException Fault(ParsingEvent at, string message) => new(at.Start, at.End, message);

    // Files often end in "---", as front matter does, which begins a second, empty document.
    private object? ReadStream()
    {
        object? root = null;
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            object? document = ReadNode(0);
            root = root is null || document is null
                ? root ?? document
                : throw Fault(start, "A second document begins here. Give each its own file.");
            _parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private object? ReadNode(int depth, bool isKey = false)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return _anchors.TryGetValue(alias.Value, out object? shared)
                ? shared
                : throw Fault(alias, $"No anchor '&{alias.Value}' comes before this alias.");
        }

        NodeEvent start = _parser.Consume<NodeEvent>();
        object? node = start switch
        {
            _ when depth > MaxDepth => throw Fault(start, $"The text nests deeper than {MaxDepth}."),
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => null,

            Scalar { Style: ScalarStyle.Plain } bare when _typed && !isKey && Typed(bare.Value) is { } value => value,

            // macOS may save é as e and an accent, and names are compared exactly.
            Scalar scalar => scalar.Value.Normalize(),
            SequenceStart => ReadList(depth),
            _ => ReadMap(depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = node;
        }

        return node;
    }

    private List<object?> ReadList(int depth)
    {
        List<object?> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return items;
    }

    private Dictionary<string, object?> ReadMap(int depth)
    {
        Dictionary<string, object?> map = new(StringComparer.Ordinal);
        ParsingEvent start = _parser.Current!;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            ParsingEvent at = _parser.Current!;
            string key = ReadNode(depth + 1, isKey: true) as string ?? throw Fault(at, "A key must be text.");
            object? value = ReadNode(depth + 1);

            // A site's front matter may repeat a whole line, which leaves no doubt.
            if (!map.TryAdd(key, value) && !(_typed && value is string && value.Equals(map[key])))
            {
                throw Fault(at, $"The key '{key}' is given twice. Remove one, or begin a new item with '- '.");
            }
        }

        if (map.Remove(MergeKey, out object? merged))
        {
            foreach (object? source in merged as List<object?> ?? [merged])
            {
                Dictionary<string, object?> keys =
                    source is Dictionary<string, object?> { Count: <= MaxMergedKeys } small
                    ? small
                    : throw Fault(start, $"'{MergeKey}' takes a mapping of at most {MaxMergedKeys} keys.");
                keys.ToList().ForEach(pair => map.TryAdd(pair.Key, pair.Value));
            }
        }

        return map;
    }
}
