using FormKit.Projects.Modules.Registries;

namespace FormKit.Projects.Modules.Installing;

/// <summary>Gathers releases beside the project, and then puts them all in place by renames, or none.</summary>
internal sealed class Swap(string root, ModulesOnDisk disk, Staging staging)
{
    private const string Replaced = ".formkit/replaced";

    // A module's next version, or null if it is to go. Names that differ in case are one folder on many systems.
    private readonly SortedDictionary<string, string?> _next = new(StringComparer.OrdinalIgnoreCase);

    public List<string> Notes { get; } = [];

    public void Remove(string name) => Plan(name, null);

    /// <summary>Downloads a release, and gives its checksum.</summary>
    public async Task<string> StageAsync(
        Registry registry,
        string name,
        string version,
        string? expected,
        CancellationToken cancellationToken)
    {
        Plan(name, version);
        string folder = staging.PathOf("new", name);
        await registry.DownloadAsync(name, version, folder, cancellationToken).ConfigureAwait(false);
        string checksum = Checksum.Of(folder);
        return expected is null || expected == checksum ? checksum : throw new ModuleException(
            $"{name} {version} in {registry.Place} is not what was locked: its files have changed. If you trust the "
            + $"change, delete \"{name}@{version}\" from the checksums in {LockFile.FileName}.");
    }

    public ModuleResult Commit(Dictionary<string, byte[]> files)
    {
        List<ModuleChange> changes = [];
        using var edit = new FolderEdit(root);
        foreach ((string name, string? version) in _next)
        {
            changes.Add(new ModuleChange(name, disk.Has(name) ? disk.VersionOf(name) ?? "unknown" : null, version));
            if (disk.Has(name))
            {
                edit.MoveFolder($"modules/{name}", disk.IsUntouched(name) ? staging.PathOf("old", name) : Aside(name));
            }

            if (version is not null)
            {
                edit.MoveFolder(staging.PathOf("new", name), $"modules/{name}");
            }
        }

        foreach ((string path, byte[] bytes) in files)
        {
            edit.Write(path, bytes);
        }

        edit.Keep();
        return new ModuleResult { Changes = changes, Notes = Notes };
    }

    private void Plan(string name, string? version)
    {
        if (disk.IsLink(name))
        {
            throw new ModuleException($"modules/{name} is a link, which is never replaced. Remove it first.");
        }

        if (!_next.TryAdd(name, version))
        {
            throw new ModuleException($"Two modules are named {name}, but for their case. Keep one.");
        }
    }

    private string Aside(string name)
    {
        string path = Enumerable.Range(1, int.MaxValue).Select(number => $"{Replaced}/{name}-{number}")
            .First(one => !Path.Exists(Path.Combine(root, one)));
        Notes.Add(
            $"modules/{name} may hold changes of yours, so it is kept as {path}. "
            + $"Those that you put in app/modules/{name} outlast an update.");
        return path;
    }
}
