using System.Text.Json.Nodes;
using FormKit.Diagnostics;

namespace FormKit.Projects.Modules;

/// <summary>A project's <c>pos-module.json</c>: the modules that it asks for. Its other keys are kept.</summary>
internal sealed class Manifest
{
    public const string FileName = "pos-module.json";

    public const string OlderFileName = "app/pos-modules.json";

    private const string Main = "dependencies";
    private const string Dev = "devDependencies";

    private readonly JsonObject _json;

    public Manifest(JsonObject json, ProblemList problems)
    {
        _json = json;
        string main = json.ContainsKey("modules") && !json.ContainsKey(Main) ? "modules" : Main;
        ModuleJson.RefuseMisspellings(json, problems, main, Dev, "registries");
        Dependencies = ModuleJson.Ranges(json, main, problems);
        DevDependencies = ModuleJson.Ranges(json, Dev, problems);
        Registries = ModuleJson.Map(json, "registries", problems, place => place.Length > 0, "a folder or a URL");
        if (main != Main)
        {
            json.Remove(main);
        }
    }

    public OrderedDictionary<string, string> Dependencies { get; }

    public OrderedDictionary<string, string> DevDependencies { get; }

    public OrderedDictionary<string, string> Registries { get; }

    /// <summary>The module that the project itself is, if it is one.</summary>
    public string? OwnName => ModuleJson.TextOf(_json["machine_name"]);

    /// <summary>The file that it was read from. Null if the project has none.</summary>
    public string? Path { get; private init; }

    public bool IsChanged { get; private set; }

    public static Manifest Read(string root)
    {
        string? path = Array.Find([FileName, OlderFileName], one => File.Exists(System.IO.Path.Combine(root, one)));
        var problems = new ProblemList();
        var manifest = new Manifest(path is null ? [] : ModuleJson.ReadOrThrow(root, path)!, problems) { Path = path };
        ModuleException.ThrowIfErrors(path ?? FileName, problems);
        return manifest;
    }

    public string? RangeOf(string name) =>
        Dependencies.GetValueOrDefault(name) ?? DevDependencies.GetValueOrDefault(name);

    /// <summary>Puts a module in one section, and takes it out of the other.</summary>
    public void Set(string name, string range, bool dev)
    {
        OrderedDictionary<string, string> section = dev ? DevDependencies : Dependencies;
        IsChanged |= (dev ? Dependencies : DevDependencies).Remove(name) | section.GetValueOrDefault(name) != range;
        section[name] = range;
    }

    public bool Remove(string name)
    {
        bool found = Dependencies.Remove(name) | DevDependencies.Remove(name);
        IsChanged |= found;
        return found;
    }

    public JsonObject ToJson()
    {
        _json[Main] = ModuleJson.ToObject(Dependencies);
        if (DevDependencies.Count > 0 || _json.ContainsKey(Dev))
        {
            _json[Dev] = ModuleJson.ToObject(DevDependencies);
        }

        return _json;
    }
}
