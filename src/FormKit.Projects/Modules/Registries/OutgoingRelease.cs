using System.Text.Json.Nodes;
using FormKit.Projects.Modules.Installing;

namespace FormKit.Projects.Modules.Registries;

/// <summary>Puts a project's own module into a registry's folder, whole or not at all.</summary>
internal sealed class OutgoingRelease(string project, string registry, string name, string version)
{
    /// <summary>Gives a sentence that says what happened.</summary>
    public async Task<string> PushAsync(JsonObject manifest, CancellationToken cancellationToken)
    {
        if (registry.Contains("://", StringComparison.Ordinal))
        {
            throw new ModuleException(
                "Only a registry's folder can be pushed to. Give the folder that the URL serves.");
        }

        string root = Directory.Exists(registry)
            ? Path.GetFullPath(registry)
            : throw new DirectoryNotFoundException($"There is no registry folder '{registry}'.");
        using var staging = new Staging(root);
        staging.Clear();
        string packed = staging.PathOf("new", name);

        // The project is read as a registry would be, so what cannot be installed cannot be pushed either.
        await new FolderRegistry("the project", project, leavesOut: "node_modules")
            .DownloadAsync("modules", name, packed, cancellationToken).ConfigureAwait(false);
        manifest.Remove("devDependencies");
        manifest.Remove("registries");
        await File.WriteAllBytesAsync(Path.Combine(packed, Manifest.FileName), ModuleJson.ToBytes(manifest),
            cancellationToken).ConfigureAwait(false);
        if (Path.Combine(root, name, version) is var target && Directory.Exists(target))
        {
            return Checksum.Of(target) == Checksum.Of(packed)
                ? $"{registry} has {name} {version} already, with the same files."
                : throw new ModuleException(
                    $"{registry} has {name} {version} with other files. Run 'formkit modules version' first.");
        }

        using var edit = new FolderEdit(root);
        JsonObject? index = ModuleJson.ReadOrThrow(root, $"{name}/index.json");
        index?[version] = new JsonArray(
        [
            .. Directory.EnumerateFiles(packed, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(packed, file).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ]);
        edit.MoveFolder(packed, $"{name}/{version}");
        if (index is not null)
        {
            edit.Write($"{name}/index.json", ModuleJson.ToBytes(index));
        }

        edit.Keep();
        return $"{name} {version} is now in {registry}.";
    }
}
