using FormKit.Projects;
using FormKit.Projects.Modules;
using FormKit.Projects.Yaml;
using FormKit.Text;

namespace FormKit.Sites;

/// <summary>An app folder, read and parsed once. It is immutable. A faulty file fails only where it is used.</summary>
internal sealed class Site
{
    private readonly Dictionary<(AppFileKind Kind, string Name, string? Format), SiteFile> _byName = [];
    private readonly Dictionary<string, SiteFile> _byPath = [];

    public Site(string root)
    {
        Reader = new ProjectReader(root);
        List<AppFile> found = AppFiles.Find(Reader);
        Files =
        [
            .. found.Where(file => file.Kind is not (AppFileKind.Asset or AppFileKind.Translation))
                .Select(file => new SiteFile(file)),
        ];
        Modules = Reader.InstalledModules();
        Assets = new Assets(root, found.Where(file => file.Kind == AppFileKind.Asset));
        Translations = new Translations(found.Where(file => file.Kind == AppFileKind.Translation));
        if (Reader.Find("app/config.yml") is { } config && config.ReadText(maxMegabytes: 1) is { } text
            && YamlTree.TryRead(text, config.Problems, out object? settings, typed: true))
        {
            Config = new(settings as Dictionary<string, object?> ?? []);
        }

        Themes =
        [
            .. (Config.Texts("theme_search_paths") ?? [])
                .Select(path => TemplateParser.Parse(new("app/config.yml", path))),
        ];
        Routes =
            new Routes([.. Files.Where(file => file.File.Kind == AppFileKind.Page)], Config.IsTrue("slug_exact_match"));
        foreach (SiteFile file in Files)
        {
            _byName.TryAdd((file.File.Kind, file.Name, file.File.Format), file);
            _byPath.TryAdd(file.Source.Path, file);
        }

        foreach (SiteFile file in Files)
        {
            Array.ForEach(Aliases(file), name => _byName.TryAdd((file.File.Kind, name, null), file));
        }
    }

    /// <summary>Holds the problems noted on each file.</summary>
    public ProjectReader Reader { get; }

    public IReadOnlyList<SiteFile> Files { get; }

    public IReadOnlyList<InstalledModule> Modules { get; }

    public Assets Assets { get; }

    public Translations Translations { get; }

    public Routes Routes { get; }

    public Hash Config { get; } = [];

    public string DefaultLayout => Config.Text("default_layout") ?? "application";

    /// <summary>The folders in which <c>theme_render_rc</c> looks first.</summary>
    public IReadOnlyList<Template> Themes { get; }

    public static string Noun(AppFileKind kind) => kind switch
    {
        AppFileKind.GraphQL => "GraphQL file",
        AppFileKind.ApiCall => "API call",
        AppFileKind.Policy => "authorization policy",
        _ => kind.ToString().ToLowerInvariant(),
    };

    public SiteFile? At(string path) => _byPath.GetValueOrDefault(path);

    /// <summary>The file of that name, in the format if it has one.</summary>
    public SiteFile? Find(AppFileKind kind, string name, string? format = null) =>
        _byName.GetValueOrDefault((kind, name.TrimStart('/'), format))
            ?? _byName.GetValueOrDefault((kind, name.TrimStart('/'), null));

    /// <exception cref="ArgumentException">The file is missing or unreadable.</exception>
    public SiteFile Get(AppFileKind kind, string name, string? format = null) => Find(kind, name, format) switch
    {
        // Apps catch a missing partial by these words.
        null => throw new ArgumentException($"FormKit can't find {Noun(kind)} '{name}'."),
        { IsReadable: false } file =>
            throw new ArgumentException($"{file.Source.Path} cannot be read: {file.Problems.All[0]}"),
        var file => file,
    };

    public string Hint(AppFileKind kind, string name) =>
        Spelling.Hint(name, _byName.Keys.Where(key => key.Kind == kind).Select(key => key.Name));

    private static string[] Aliases(SiteFile file) => file.File.Kind switch
    {
        AppFileKind.Partial or AppFileKind.Layout =>
        [
            file.Name,
            $"{file.Name}.{file.File.Format}",

            // Older apps begin a partial's file name with an underscore.
            $"/{file.Name}".Replace("/_", "/", StringComparison.Ordinal)[1..],
        ],
        AppFileKind.Page or AppFileKind.GraphQL => [file.Name],
        _ => [file.Name, file.File.Qualify(file.Front.Text("name") ?? file.File.LocalName.Split('/')[^1])],
    };
}
