using System.Text.RegularExpressions;
using FormKit.Projects;
using FormKit.Projects.Templating;
using GraphQLParser;
using GraphQLParser.Exceptions;

namespace FormKit.Sites.Graph;

/// <summary>Turns the names in a site's files into edges, resolving each as a request would.</summary>
internal sealed partial class GraphBuilder(Site site, ProjectFolder project)
{
    public const string Table = "table";

    private const string Mention = "mention";

    // What a file may pass on by name, for another file to run.
    private static readonly AppFileKind[] Passed =
        [AppFileKind.Partial, AppFileKind.GraphQL, AppFileKind.Email, AppFileKind.ApiCall, AppFileKind.Form];

    private readonly Dictionary<string, GraphNode> _nodes = [];
    private readonly Dictionary<string, GraphNode> _tables = [];
    private readonly List<(GraphNode Target, string Kind, bool IsDirect, int Start, int End)> _found = [];
    private readonly ILookup<string, SiteFile> _partialsByLastName =
        site.Files.Where(file => file.File.Kind == AppFileKind.Partial).ToLookup(file => file.Name.Split('/')[^1]);

    public IEnumerable<GraphNode> Build()
    {
        foreach (AppFile file in site.Files.Select(file => file.File).Concat(site.Assets.Files))
        {
            _nodes[file.File.Path] = GraphNodes.Of(file);
        }

        foreach ((string name, string path) in project.TablePaths)
        {
            _nodes[path] = _tables[name] = new GraphNode(path, Table, name, GraphNodes.ModuleOf(name), exists: true);
        }

        ILookup<string, AppFile> scripts = ScriptsByElement();
        foreach (SiteFile file in site.Files)
        {
            FindNamed(file);
            FindTables(file);
            FindMentioned(file);
            FindElements(file, scripts);
            Connect(file.File, file.Source);
        }

        foreach (Page page in site.Routes.Pages)
        {
            ConnectDefaultLayout(page);
        }

        foreach (AppFile asset in site.Assets.Files.Where(IsStyleOrScript))
        {
            var source = new LiquidSource(asset.File.Path, asset.ReadText() ?? "");
            FindAssets(source.Text, asset.Name);
            Connect(asset, source);
        }

        return _nodes.Values;
    }

    [GeneratedRegex("""(?::\s*)"(?<name>[\w./-]{1,200})(?=")""")]
    private static partial Regex QuotedValue();

    [GeneratedRegex("""["'(](?<name>[\w./@-]{1,200}\.\w{2,5})["')?#]""")]
    private static partial Regex Address();

    [GeneratedRegex(@"<(?<name>[a-z][a-z0-9]*-[a-z0-9-]+)[\s/>]")]
    private static partial Regex CustomElement();

    [GeneratedRegex("""customElements\s*\.define\(\s*["'`](?<name>[a-z0-9-]+)""")]
    private static partial Regex ElementDefinition();

    private static bool IsStyleOrScript(AppFile file) => Path.GetExtension(file.Name) is ".css" or ".js" or ".mjs";

    private static string FormatOf(SiteFile file) => file.Front.Text("format") ?? file.File.Format ?? "html";

    // A script stands for the elements that it defines, and for the one that has its name.
    private ILookup<string, AppFile> ScriptsByElement() => (
        from script in site.Assets.Files
        where Path.GetExtension(script.Name) is ".js" or ".mjs"
        from name in ElementDefinition().Matches(script.ReadText() ?? "").Select(match => match.Groups["name"].Value)
            .Append(Path.GetFileNameWithoutExtension(script.Name))
        select (name, script)).ToLookup(one => one.name, one => one.script);

    private void FindElements(SiteFile file, ILookup<string, AppFile> scripts) => _found.AddRange(
        from name in CustomElement().Matches(file.Source.Text).Select(match => match.Groups["name"])
        from script in scripts[name.Value]
        select (NodeOf(script), "element", true, name.Index, name.Index + name.Length));

    private GraphNode NodeOf(AppFile file) => _nodes[file.File.Path];

    private void FindNamed(SiteFile file)
    {
        foreach ((AppFileKind kind, string name, string via, int start, int end) in file.Source.References)
        {
            SiteFile[] themed = via == "theme_render_rc" && site.Themes.Count > 0 ? [.. Themed(name)] : [];
            _found.AddRange(themed.Select(one => (NodeOf(one.File), via, false, start, end)));

            AppFile? target = kind == AppFileKind.Asset
                ? site.Assets.Find(name)
                : site.Find(kind, name, FormatOf(file))?.File;
            if (target is not null)
            {
                _found.Add((NodeOf(target), via, true, start, end));
            }
            else if (themed is [] && name is not ("" or [.., '/']))
            {
                GraphNode missing = GraphNodes.Missing(kind, name);
                _nodes.TryAdd(missing.Path, missing);
                _found.Add((_nodes[missing.Path], via, true, start, end));
            }
        }
    }

    private IEnumerable<SiteFile> Themed(string name) => _partialsByLastName[name.Split('/')[^1]]
        .Where(file => file.Name.EndsWith($"/{name}", StringComparison.Ordinal));

    private AppFile? AssetAt(Uri origin, string address) =>
        Uri.TryCreate(origin, address, out Uri? target)
        && target.AbsolutePath.StartsWith(Assets.Prefix, StringComparison.Ordinal)
            ? site.Assets.Find(Uri.UnescapeDataString(target.AbsolutePath[Assets.Prefix.Length..]))
            : null;

    private void FindTables(SiteFile file)
    {
        if (file.File.Kind == AppFileKind.Form && file.Front.Text("resource") is { } resource
            && (_tables.TryGetValue(resource, out GraphNode? owner)
                || _tables.TryGetValue(file.File.Qualify(resource), out owner)))
        {
            int key = Math.Max(0, file.Source.Text.IndexOf("resource:", StringComparison.Ordinal)) + "resource".Length;
            int start = Math.Max(0, file.Source.Text.IndexOf(resource, key, StringComparison.Ordinal));
            _found.Add((owner, "resource", true, start, start + resource.Length));
        }

        bool isQuery = file.File.Kind == AppFileKind.GraphQL;
        foreach ((int offset, string text) in isQuery ? [(0, file.Source.Text)] : file.Source.Queries)
        {
            int origin = Math.Max(offset, file.Source.Text.IndexOf(text, offset, StringComparison.Ordinal));
            try
            {
                _found.AddRange(
                    from mention in TableMentions.In(Parser.Parse(text))
                    let table = _tables.GetValueOrDefault(mention.Value.ToString())
                    where table is not null
                    let quoted = mention.Location
                    select (table, Table, true, origin + quoted.Start + 1, origin + quoted.End - 1));
            }
            catch (GraphQLParserException exception)
            {
                file.Source.Errors.Add((offset, exception.Description));
            }
        }
    }

    private void FindMentioned(SiteFile file)
    {
        HashSet<int> named = [.. _found.Select(one => one.Start)];
        IEnumerable<(string Text, int Start)> texts = file.Source.Texts.Union(
            QuotedValue().Matches(file.Source.Text).Select(match => match.Groups["name"])
                .Select(name => (name.Value, name.Index)));
        _found.AddRange(
            from text in texts
            where !named.Contains(text.Start)
            from target in Passed.Select(kind => site.Find(kind, text.Text)?.File).Append(site.Assets.Find(text.Text))
            where target is not null && target != file.File && !text.Text.StartsWith('/')

            // A single word in a query is a property's name far more often than a partial's.
            where text.Text.AsSpan().ContainsAny("/.") || target.Kind is not AppFileKind.Partial
                || file.File.Kind is not AppFileKind.GraphQL
            select (NodeOf(target), Mention, false, text.Start, text.Start + text.Text.Length));
        FindAssets(file.Source.Text, beside: null);
    }

    // An address in a style or a script counts from that file.
    private void FindAssets(string text, string? beside)
    {
        var origin = new Uri($"file://{Assets.Prefix}{GraphJson.Escape(beside ?? "")}");
        _found.AddRange(
            from name in Address().Matches(text).Select(match => match.Groups["name"])
            where !name.Value.StartsWith("//", StringComparison.Ordinal)
                && (beside is not null || name.Value.StartsWith(Assets.Prefix, StringComparison.Ordinal))
            let target = AssetAt(origin, name.Value)
            where target is not null && target.Name != beside
            select (NodeOf(target), Mention, false, name.Index, name.Index + name.Length));
    }

    // Places are those of the file as it is written, before its template values are filled in.
    private void Connect(AppFile file, LiquidSource source)
    {
        Mustache? filled = file.File.Filled;
        LiquidSource written = filled is null ? source : new LiquidSource(source.Path, filled.Source);
        foreach ((GraphNode target, string kind, bool isDirect, int from, int to) in
            _found.DistinctBy(one => (one.Target, one.Start)).OrderBy(one => one.Start))
        {
            (int start, int end) = filled is null ? (from, to) : (filled.OriginOf(from), filled.OriginOf(to));
            (int line, int column) = written.Locate(start);
            NodeOf(file).Outgoing.Add(new GraphEdge(NodeOf(file), target, kind)
            {
                IsDirect = isDirect,
                Range = start..end,
                Line = line,
                Column = column,
            });
        }

        _found.Clear();
    }

    private void ConnectDefaultLayout(Page page)
    {
        if (!page.File.Front.Keys.Any(key => key is "layout" or "layout_name")
            && site.Find(AppFileKind.Layout, site.DefaultLayout, page.Format) is { } layout
            && (layout.File.Format ?? "html") == page.Format)
        {
            GraphNode source = NodeOf(page.File.File);
            source.Outgoing.Add(new GraphEdge(source, NodeOf(layout.File), "layout") { IsDirect = true });
        }
    }
}
