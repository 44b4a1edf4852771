using System.Text.RegularExpressions;
using FormKit.Diagnostics;
using FormKit.Projects.Yaml;

namespace FormKit.Sites;

/// <summary>A Liquid or GraphQL file, parsed once: its front matter, its body, and the files that it names.</summary>
internal sealed partial class SiteFile
{
    private readonly Dictionary<string, Template> _settings = [];
    private readonly int _bodyStart;

    public SiteFile(AppFile file)
    {
        File = file;
        string? text = file.ReadText();
        Source = new LiquidSource(file.File.Path, LoneReturn().Replace(text ?? "", "\n"));
        IsReadable = text is not null;
        if (file.Kind != AppFileKind.GraphQL && FrontMatterBlock().Match(Source.Text) is { Success: true } block)
        {
            // The dashes stay, so that a fault's line number is the file's.
            _bodyStart = block.Length;
            IsReadable = YamlTree.TryRead(block.Groups[1].Value, Problems, out object? root, typed: true);
            Front = ReadFront(root);
        }
        else if (FrontMatterStart().IsMatch(Source.Text))
        {
            // Served as text, it would also be served without its policies.
            IsReadable = false;
            Problems.Error("line 1, column 1", "The front matter has no end. Close it with a line of '---'.");
        }

        if (HasStrayPolicies())
        {
            IsReadable = false;
            Problems.Error(
                "authorization_policies", "This counts only at the top level of front matter that starts the file.");
        }

        Body = file.Kind == AppFileKind.GraphQL ? new Template([]) : TemplateParser.Parse(Source, _bodyStart);
        ReadSettings(new Hash(Front.Where(one => one.Key != "metadata")), "");
        Refer(AppFileKind.Layout, "layout", "layout_name", "layout_path");
        Refer(AppFileKind.Policy, "authorization_policies");
        Refer(AppFileKind.Email, "email_notifications");
        Refer(AppFileKind.ApiCall, "api_call_notifications");
    }

    public AppFile File { get; }

    public string Name => File.Name;

    public ProblemList Problems => File.File.Problems;

    /// <summary>False if the text or its front matter could not be read, so that its rules are not known.</summary>
    public bool IsReadable { get; private set; }

    /// <summary>The text, with its references and its faults.</summary>
    public LiquidSource Source { get; }

    /// <summary>The front matter. Do not change it.</summary>
    public Hash Front { get; } = [];

    /// <summary>The text after the front matter.</summary>
    public string Content => Source.Text[_bodyStart..];

    public Template Body { get; }

    /// <summary>Whether what the body renders is Markdown.</summary>
    public bool IsMarkdown => Front.Text("converter") == "markdown";

    /// <summary>Text in the front matter, as a template.</summary>
    /// <param name="path">Its keys, joined by dots.</param>
    public Template? Setting(string path) => _settings.GetValueOrDefault(path);

    /// <summary>Renders text in the front matter. Null if it is missing or comes out blank.</summary>
    public async ValueTask<string?> RenderAsync(
        Visit visit,
        string path,
        HashValue? variables,
        Escaping escaping = Escaping.None) =>
        Setting(path) is { } template
        && (await visit.Rendering.RenderAsync(template, escaping, variables).ConfigureAwait(false))
            .Trim() is [_, ..] text
            ? text
            : null;

    [GeneratedRegex(
        @"\A(\s*---[ \t]*\r?\n.*?)^---[ \t]*(?:\r?\n|\z)", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex FrontMatterBlock();

    [GeneratedRegex(@"\A\s*---\s+\w+:")]
    private static partial Regex FrontMatterStart();

    [GeneratedRegex(@"\r(?!\n)")]
    private static partial Regex LoneReturn();

    [GeneratedRegex(@"^---[ \t]*\r?\n(?:[^\n]*\n){0,50}?authorization_policies:", RegexOptions.Multiline)]
    private static partial Regex LatePolicies();

    private bool HasStrayPolicies() => _bodyStart == 0
        ? IsReadable && File.Kind is AppFileKind.Page or AppFileKind.Form && LatePolicies().IsMatch(Source.Text)
        : Front.Any(
            one => one.Key != "metadata" && one.Value is Hash inner && inner.ContainsKey("authorization_policies"));

    private Hash ReadFront(object? root)
    {
        // Aliases share their nodes, so copying them out could multiply the file's size.
        const int MaxValues = 100_000;
        int values = 0;
        if (root is null || (root is Dictionary<string, object?> && Fits(root, 0)))
        {
            return (Hash?)Plain.From(root) ?? [];
        }

        IsReadable = false;
        Problems.Error("line 1, column 1", $"Front matter is a mapping of keys, with at most {MaxValues} values.");
        return [];

        bool Fits(object? node, int depth) => ++values <= MaxValues && depth < 50
            && ((node as Dictionary<string, object?>)?.Values.AsEnumerable() ?? node as List<object?> ?? [])
                .All(one => Fits(one, depth + 1));
    }

    private int OffsetOf(string key) =>
        Math.Max(0, Source.Text.IndexOf($"{key}:", 0, _bodyStart, StringComparison.Ordinal));

    private void ReadSettings(Hash settings, string prefix)
    {
        foreach ((string key, object? value) in settings)
        {
            if (value is Hash nested)
            {
                ReadSettings(nested, $"{prefix}{key}.");
            }
            else if (value is not null)
            {
                _settings[prefix + key] =
                    TemplateParser.ParsePart(Source, string.Join(',', settings.Texts(key)!), OffsetOf(key));
            }
        }
    }

    private void Refer(AppFileKind kind, params string[] keys)
    {
        foreach (string key in keys)
        {
            foreach (string name in (Front.Texts(key) ?? [])
                .Where(name => name is not ("" or "false") && !name.Contains('{', StringComparison.Ordinal)))
            {
                Source.Refer(kind, name, key, OffsetOf(key) + key.Length);
            }
        }
    }
}
