using FormKit.Projects.Modules.Registries;
using FormKit.Projects.Modules.Resolution;

namespace FormKit.Projects.Modules.Installing;

/// <summary>The releases that one project can have. It asks a registry only for what is not on disk.</summary>
internal sealed class Releases(Manifest manifest, LockFile locked, ModulesOnDisk disk, RegistrySet registries)
    : IReleaseSource
{
    private readonly Dictionary<string, string[]> _versions = [];
    private readonly Dictionary<(string, string), IReadOnlyDictionary<string, string>> _dependencies = [];

    /// <summary>The modules that are to move, whatever the lock says.</summary>
    public HashSet<string> Unlocked { get; } = [];

    /// <summary>Whether only the locked versions are offered.</summary>
    public bool OnlyLocked { get; set; }

    public string PlaceOf(string name) => OnlyLocked ? locked.Path ?? LockFile.FileName : registries.Of(name).Place;

    public async Task<string[]> VersionsAsync(string name, CancellationToken cancellationToken)
    {
        string[] kept = locked.VersionOf(name) is { } version ? [version] : [];
        if (OnlyLocked)
        {
            return kept;
        }

        // A release that its registry has dropped can stay for as long as it is on disk.
        string[] listed = await ListedAsync(name, cancellationToken).ConfigureAwait(false);
        kept = [.. kept.Where(one => listed.Contains(one) || disk.VersionOf(name) == one)];
        return Unlocked.Contains(name) ? Versions.HighestFirst([.. listed, .. kept]) : [.. kept.Union(listed)];
    }

    public async Task<string> LatestAsync(string name, CancellationToken cancellationToken)
    {
        string[] listed = await ListedAsync(name, cancellationToken).ConfigureAwait(false);
        return listed.FirstOrDefault(Versions.Test(Versions.Any)) ?? throw new ModuleException(listed is []
            ? $"{PlaceOf(name)} has no {name}."
            : $"{name} has no stable release. Name a version, as in {name}@{listed[0]}.");
    }

    public async Task<IReadOnlyDictionary<string, string>> DependenciesAsync(
        string name,
        string version,
        CancellationToken cancellationToken)
    {
        if (!_dependencies.TryGetValue((name, version), out IReadOnlyDictionary<string, string>? needs))
        {
            needs = IsInPlace(name, version)
                ? disk.Describe(name).Dependencies
                : await (await registries.OfAsync(name, version, cancellationToken).ConfigureAwait(false))
                    .DependenciesAsync(name, version, cancellationToken).ConfigureAwait(false);

            // A project that is a module stands for itself.
            _dependencies[(name, version)] = needs = needs.Where(need => need.Key != manifest.OwnName).ToDictionary();
        }

        return needs;
    }

    /// <summary>Whether the release is on disk, from the registry that the manifest wants it from.</summary>
    public bool IsInPlace(string name, string version) => disk.VersionOf(name) == version && !HasMoved(name);

    /// <summary>Whether the manifest names another registry for the module than the lock does.</summary>
    public bool HasMoved(string name) =>
        manifest.Registries.TryGetValue(name, out string? wanted)
        && locked.Registries.TryGetValue(name, out string? used)
        && wanted != used;

    private async Task<string[]> ListedAsync(string name, CancellationToken cancellationToken) =>
        _versions[name] = _versions.GetValueOrDefault(name) ?? Versions.HighestFirst(
            await registries.Of(name).VersionsAsync(name, cancellationToken).ConfigureAwait(false));
}
