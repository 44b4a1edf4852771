using System.Text.Json.Nodes;
using FormKit.Projects.Modules.Installing;
using FormKit.Projects.Modules.Registries;

namespace FormKit.Projects.Modules;

/// <summary>
/// Starts, numbers and releases the module that a project folder itself is. A call that fails changes nothing. What the
/// user can mend is the result's error; an <see cref="IOException"/> means that a file could not be read or written.
/// </summary>
public sealed class ModulePublisher
{
    private const string FirstVersion = "0.1.0";

    private readonly string _root;

    /// <summary>Reads nothing until it is called.</summary>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public ModulePublisher(string projectPath) => _root = ProjectFolder.Locate(projectPath);

    /// <summary>Makes the project a module of this name, with a first partial.</summary>
    public ModuleResult Init(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Change(edit =>
        {
            var manifest = Manifest.Read(_root);
            string? fault = name switch
            {
                _ when !SafeNames.IsModule(name) =>
                    $"'{SafeNames.Show(name)}' cannot be a module's name. {SafeNames.ModuleRule}",
                _ when manifest.OwnName is { } own => $"This project is the module {SafeNames.Show(own)} already.",
                _ when manifest.Path == Manifest.OlderFileName =>
                    "This project has older module files. Run 'formkit modules migrate' first.",
                _ when Path.Exists(Path.Combine(_root, "modules", name)) || manifest.RangeOf(name) is not null =>
                    $"The project has a module {name} already. Choose another name.",
                _ => null,
            };
            JsonObject json = fault is null ? manifest.ToJson() : throw new ModuleException(fault);
            json.Insert(0, "machine_name", name);
            json.TryAdd("name", name);
            json.TryAdd("version", FirstVersion);
            edit.Write(Manifest.FileName, ModuleJson.ToBytes(json));
            edit.Write($"modules/{name}/public/views/partials/hello.liquid", "Hello, {{ name }}.\n"u8.ToArray());
            return $"The project is now the module {name}. Try {{% render 'modules/{name}/hello', name: 'you' %}} in a page.";
        });
    }

    /// <summary>Raises the module's version.</summary>
    /// <param name="version"><c>major</c>, <c>minor</c>, <c>patch</c>, or a higher version such as <c>2.0.0-beta.1</c>.</param>
    public ModuleResult SetVersion(string version = "patch")
    {
        ArgumentNullException.ThrowIfNull(version);
        return Change(edit =>
        {
            (JsonObject json, string name, string current) = ReadOwn();
            string next = Versions.After(current, version);
            json["version"] = next;
            edit.Write(Manifest.FileName, ModuleJson.ToBytes(json));

            // A copy that stayed behind would outrank the manifest.
            foreach (string path in (string[])[$"modules/{name}/{Manifest.FileName}",
                $"modules/{name}/{ModuleFolder.ValuesFile}"])
            {
                if (ModuleJson.ReadOrThrow(_root, path) is { } copy && copy.ContainsKey("version"))
                {
                    copy["version"] = next;
                    edit.Write(path, ModuleJson.ToBytes(copy));
                }
            }

            return $"{name} is now at version {next}.";
        });
    }

    /// <summary>Copies the module into a registry. A version that is there already is never replaced.</summary>
    /// <param name="registry">A folder of <c>NAME/VERSION/</c>.</param>
    /// <param name="cancellationToken">Stops the call, with nothing changed.</param>
    public async Task<ModuleResult> PushAsync(string registry, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(registry);
        try
        {
            (JsonObject json, string name, string version) = ReadOwn();
            var release = new OutgoingRelease(_root, registry, name, version);
            return new ModuleResult { Notes = [await release.PushAsync(json, cancellationToken).ConfigureAwait(false)] };
        }
        catch (ModuleException exception)
        {
            return new ModuleResult { Error = exception.Message };
        }
    }

    private (JsonObject Json, string Name, string Version) ReadOwn()
    {
        var manifest = Manifest.Read(_root);
        JsonObject json = manifest.ToJson();
        return (manifest.OwnName, ModuleJson.TextOf(json["version"])) switch
        {
            (null, _) => throw new ModuleException(
                $"{Manifest.FileName} has no machine_name, so this project is no module. Run 'formkit modules init NAME', "
                + "or 'formkit modules migrate' for an older one."),
            var (name, _) when !SafeNames.IsModule(name) =>
                throw new ModuleException($"{Manifest.FileName}: machine_name: {SafeNames.ModuleRule}"),
            (var name, { } version) when Versions.IsVersion(version) => (json, name, version),
            _ => throw new ModuleException($"{Manifest.FileName}: version: Write one such as \"{FirstVersion}\"."),
        };
    }

    private ModuleResult Change(Func<FolderEdit, string> change)
    {
        try
        {
            using var staging = new Staging(_root);
            using var edit = new FolderEdit(_root);
            string note = change(edit);
            edit.Keep();
            return new ModuleResult { Notes = [note] };
        }
        catch (ModuleException exception)
        {
            return new ModuleResult { Error = exception.Message };
        }
    }
}
