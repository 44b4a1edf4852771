using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Text;

namespace FormKit.Projects.Modules;

/// <summary>Reads and writes the parts that manifests, lock files and template values share.</summary>
internal static class ModuleJson
{
    public const int MaxMegabytes = 1;

    /// <summary>The most lines that one message lists.</summary>
    public const int MaxListed = 20;

    public static JsonObject? Read(ProjectFile file) => file.ReadText(MaxMegabytes) is { } text
        ? AsObject(DefinitionJson.Parse(text, file.Problems), file.Problems)
        : null;

    /// <summary>Null if there is no such file.</summary>
    public static JsonObject? ReadOrThrow(string root, string path)
    {
        var file = new ProjectFile(root, path);
        JsonObject? json = File.Exists(Path.Combine(root, path)) ? Read(file) : null;
        ModuleException.ThrowIfErrors(path, file.Problems);
        return json;
    }

    public static JsonObject ParseOrThrow(byte[] bytes, string name)
    {
        var problems = new ProblemList();
        JsonObject? json = AsObject(DefinitionJson.Parse(bytes, problems), problems);
        ModuleException.ThrowIfErrors(name, problems);
        return json!;
    }

    public static byte[] ToBytes(JsonObject json) =>
        [.. JsonOutput.ToBytes(writer => json.WriteTo(writer), indented: true), (byte)'\n'];

    public static JsonObject ToObject(IEnumerable<KeyValuePair<string, string>> map) =>
        new(map.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)one.Value)));

    /// <summary>A module's dependencies: those of its manifest, or of an older module's template values.</summary>
    public static OrderedDictionary<string, string> DependenciesOf(
        JsonObject? manifest,
        JsonObject? values,
        ProblemList problems) =>
        Ranges(manifest?["dependencies"] is null ? values ?? [] : manifest, "dependencies", problems);

    public static OrderedDictionary<string, string> Ranges(JsonObject json, string key, ProblemList problems) =>
        Map(json, key, problems, Versions.IsRange, "a range of versions, such as \"^1.2.0\"");

    /// <summary>
    /// An object of modules' names to text. A list of names, as older modules have, allows any version.
    /// </summary>
    public static OrderedDictionary<string, string> Map(
        JsonObject json,
        string key,
        ProblemList problems,
        Func<string, bool> isValid,
        string expected)
    {
        OrderedDictionary<string, string> map = [];
        if (json[key] is JsonValue)
        {
            problems.Error(key, $"Write an object that gives each module's name {expected}.");
        }

        IEnumerable<(string Name, string? Value)> entries = json[key] switch
        {
            JsonObject members => members.Select(one => (one.Key, TextOf(one.Value)?.Trim())),
            JsonArray names => names.Select(one => ($"{one}", (string?)Versions.Any)),
            _ => [],
        };
        foreach ((string name, string? value) in entries)
        {
            if (!SafeNames.IsModule(name))
            {
                problems.Error(key, $"'{SafeNames.Show(name)}' cannot be a module's name. {SafeNames.ModuleRule}");
            }
            else if (value is null || !isValid(value))
            {
                problems.Error($"{key}.{name}", $"Write {expected}.");
            }
            else
            {
                map[name] = value;
            }
        }

        return map;
    }

    /// <summary>A misspelled section would read as an empty one, and its modules would be removed.</summary>
    public static void RefuseMisspellings(JsonObject json, ProblemList problems, params string[] sections)
    {
        foreach (string key in json.Select(one => one.Key).Except(sections))
        {
            if (Spelling.Nearest(key, sections) is { } meant && !json.ContainsKey(meant))
            {
                problems.Error(SafeNames.Show(key), $"This key has no effect. Did you mean '{meant}'?");
            }
        }
    }

    public static string? TextOf(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : null;

    private static JsonObject? AsObject(JsonElement? element, ProblemList problems)
    {
        if (element is { ValueKind: not JsonValueKind.Object })
        {
            problems.Error("", "The file must hold one JSON object.");
        }

        return element is { ValueKind: JsonValueKind.Object } json ? JsonObject.Create(json) : null;
    }
}
