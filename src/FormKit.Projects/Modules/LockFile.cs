using System.Text.Json.Nodes;
using FormKit.Diagnostics;

namespace FormKit.Projects.Modules;

/// <summary>A project's <c>pos-module.lock.json</c>: each module's exact version, and where it came from.</summary>
internal sealed class LockFile
{
    public const string FileName = "pos-module.lock.json";

    public const string OlderFileName = "app/pos-modules.lock.json";

    public OrderedDictionary<string, string> Dependencies { get; private init; } = [];

    /// <summary>The modules that only the dev dependencies lead to.</summary>
    public OrderedDictionary<string, string> DevDependencies { get; private init; } = [];

    public OrderedDictionary<string, string> Registries { get; private init; } = [];

    /// <summary>
    /// By <c>NAME@VERSION</c>, so that a tool that changes only the version leaves no wrong checksum.
    /// </summary>
    public Dictionary<string, string> Checksums { get; private init; } = [];

    /// <summary>The file that it was read from. Null if the project has none.</summary>
    public string? Path { get; private init; }

    public IEnumerable<string> Names => Dependencies.Keys.Union(DevDependencies.Keys);

    public static LockFile Read(string root)
    {
        string? path = Array.Find([FileName, OlderFileName], one => File.Exists(System.IO.Path.Combine(root, one)));
        if (path is null)
        {
            return new LockFile();
        }

        JsonObject json = ModuleJson.ReadOrThrow(root, path)!;
        var problems = new ProblemList();
        string main = json.ContainsKey("modules") && !json.ContainsKey("dependencies") ? "modules" : "dependencies";
        ModuleJson.RefuseMisspellings(json, problems, main, "devDependencies", "registries", "checksums");
        var locked = new LockFile
        {
            Path = path,
            Dependencies = Section(main),
            DevDependencies = Section("devDependencies"),
            Registries = ModuleJson.Map(json, "registries", problems, place => place.Length > 0, "a folder or a URL"),
            Checksums = (json["checksums"] as JsonObject ?? []).ToDictionary(one => one.Key, one => $"{one.Value}"),
        };
        ModuleException.ThrowIfErrors(path, problems);
        return locked;

        OrderedDictionary<string, string> Section(string key) =>
            ModuleJson.Map(json, key, problems, Versions.IsVersion, "an exact version, such as \"1.2.0\"");
    }

    public string? VersionOf(string name) =>
        Dependencies.GetValueOrDefault(name) ?? DevDependencies.GetValueOrDefault(name);

    public string? ChecksumOf(string name, string? version) => Checksums.GetValueOrDefault($"{name}@{version}");

    public void Add(string name, string version, bool dev, string? registry, string? checksum)
    {
        (dev ? DevDependencies : Dependencies)[name] = version;
        if (registry is not null)
        {
            Registries[name] = registry;
        }

        if (checksum is not null)
        {
            Checksums[$"{name}@{version}"] = checksum;
        }
    }

    public byte[] ToBytes() => ModuleJson.ToBytes(new JsonObject
    {
        ["dependencies"] = Sorted(Dependencies),
        ["devDependencies"] = Sorted(DevDependencies),
        ["registries"] = Sorted(Registries),
        ["checksums"] = Sorted(Checksums),
    });

    private static JsonObject Sorted(IEnumerable<KeyValuePair<string, string>> map) =>
        ModuleJson.ToObject(map.OrderBy(one => one.Key, StringComparer.Ordinal));
}
