using System.Text.Json.Nodes;
using FormKit.Projects.Templating;
using FormKit.Text;

namespace FormKit.Projects.Modules;

/// <summary>What a module in a project says of itself, and the template values of its files.</summary>
internal sealed class ModuleFolder
{
    public const string ValuesFile = "template-values.json";

    private readonly JsonObject _values = [];

    public ModuleFolder(ProjectReader reader, string name)
    {
        // In a module's own repository, its manifest is the project's.
        JsonObject? project = reader.ReadJson(Manifest.FileName);
        JsonObject? own = reader.ReadJson($"modules/{name}/{Manifest.FileName}")
            ?? (project?["machine_name"]?.ToString() == name ? project : null);
        JsonObject? shipped = reader.ReadJson($"modules/{name}/{ValuesFile}");
        JsonObject?[] layers = [own, shipped, reader.ReadJson($"app/modules/{name}/{ValuesFile}")];
        foreach ((string key, JsonNode? value) in layers.OfType<JsonObject>().SelectMany(layer => layer))
        {
            _values[key] = value?.DeepClone();
        }

        if (_values.Count > 0)
        {
            _values.TryAdd("machine_name", name);
            _values.TryAdd("type", "module");
            _values.TryAdd("dependencies", null);
        }

        Description = new InstalledModule(
            name,
            (own?["version"] ?? shipped?["version"])?.ToString(),
            ModuleJson.DependenciesOf(own, shipped, new()));
    }

    public InstalledModule Description { get; }

    /// <summary>Null if the text stays as it is. What is wrong is noted on the file.</summary>
    public Mustache? Fill(ProjectFile file, string text, bool isAsset)
    {
        try
        {
            // Scripts often hold templates of their own, whose tags end in "%>".
            var filled = new Mustache(text, _values, allowsShortEnd: !isAsset);
            foreach ((string key, int offset) in filled.Missing.Take(ModuleJson.MaxListed))
            {
                file.Problems.Warn(
                    $"line {text.AsSpan(0, offset).Count('\n') + 1}",
                    $"There is no template value '{key}'.{Spelling.Hint(key, _values.Select(one => one.Key))} "
                    + $"Set it in app/modules/{Description.Name}/{ValuesFile}.");
            }

            return _values.Count == 0 || filled.Text == text ? null : filled;
        }
        catch (FormatException exception)
        {
            file.Problems.Error("", exception.Message);
            return null;
        }
    }
}
