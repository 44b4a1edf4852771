using System.Text.Json.Nodes;
using FormKit.Projects.Modules;

namespace FormKit.Projects;

/// <summary>Finds a project's files, and gathers the problems that the parts note on them.</summary>
internal sealed class ProjectReader(string root)
{
    private readonly SortedDictionary<string, ProjectFile> _files = new(StringComparer.Ordinal);
    private readonly Dictionary<string, JsonObject?> _json = [];
    private readonly Dictionary<string, ModuleFolder> _modules = [];

    public string Root => root;

    public IEnumerable<ProjectProblem> Problems =>
        from file in _files.Values
        from problem in file.Problems.All
        select new ProjectProblem
        {
            File = file.Path,
            Place = problem.Place,
            Message = problem.Message,
            Severity = problem.Severity,
        };

    /// <summary>The files in a folder and below it, by path. A folder that is missing has none.</summary>
    /// <param name="folder">A path within the project, with forward slashes.</param>
    /// <param name="extensions">Each with its dot. Case is ignored. None stands for every file.</param>
    public List<ProjectFile> Files(string folder, params string[] extensions) =>
        [
            .. Entries(folder)
                .SelectMany(entry =>
                    entry switch
                    {
                        // A link to a folder could lead in a circle.
                        DirectoryInfo { LinkTarget: null } => Files($"{folder}/{entry.Name}", extensions),
                        FileInfo
                            when extensions.Length == 0
                                || extensions.Contains(entry.Extension, StringComparer.OrdinalIgnoreCase) =>
                        [
                            At($"{folder}/{entry.Name}"),
                        ],
                        _ => [],
                    }),
        ];

    /// <summary>The names of the folders directly in a folder.</summary>
    public IEnumerable<string> Folders(string folder) =>
        Entries(folder).OfType<DirectoryInfo>().Select(one => one.Name);

    public ProjectFile? Find(string path) => File.Exists(Path.Combine(root, path)) ? At(path) : null;

    /// <summary>Null if the file is missing, or has a problem. It is read once.</summary>
    public JsonObject? ReadJson(string path) => _json.TryGetValue(path, out JsonObject? json)
        ? json
        : _json[path] = Find(path) is { } file ? ModuleJson.Read(file) : null;

    public ModuleFolder Module(string name) =>
        _modules[name] = _modules.GetValueOrDefault(name) ?? new ModuleFolder(this, name);

    public List<InstalledModule> InstalledModules() => [.. Folders("modules").Select(name => Module(name).Description)];

    private ProjectFile At(string path) =>
        _files[path] = _files.GetValueOrDefault(path) ?? new ProjectFile(root, path, ModuleOf(path));

    private Func<ModuleFolder>? ModuleOf(string path) => path.Split('/') switch
    {
        ["modules", var name, "public" or "private", ..] => () => Module(name),
        ["app", "modules", var name, "public" or "private", ..] => () => Module(name),
        _ => null,
    };

    // Names that begin with a dot are editors' and archivers' own, such as macOS's "._name.yml".
    private List<FileSystemInfo> Entries(string folder)
    {
        var directory = new DirectoryInfo(Path.Combine(root, folder));
        try
        {
            return directory.Exists
                ? [.. directory.GetFileSystemInfos().Where(one => !one.Name.StartsWith('.'))
                    .OrderBy(one => one.Name, StringComparer.Ordinal)]
                : [];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            At(folder).Problems.Error("", $"The folder cannot be read: {exception.Message}");
            return [];
        }
    }
}
