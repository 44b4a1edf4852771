using System.Text.Json.Nodes;
using FormKit.Diagnostics;

namespace FormKit.Projects.Modules.Registries;

/// <summary>A source of releases, laid out as <c>NAME/VERSION/</c>. Nothing that it says is trusted.</summary>
internal abstract class Registry(string place)
{
    protected const int MaxDepth = 16;

    private const int Megabyte = 1024 * 1024;
    private const int MaxVersions = 2_000;
    private const int MaxEntries = 10_000;

    private const int MaxMegabytes = 200;
    private const int Downloads = 4;

    /// <summary>As the lock file names it.</summary>
    public string Place => place;

    /// <summary>Empty if it has no such module.</summary>
    public async Task<string[]> VersionsAsync(string name, CancellationToken cancellationToken)
    {
        string[] versions =
        [
            .. from entry in await ListAsync(name, cancellationToken).ConfigureAwait(false) ?? []
               where entry.IsFolder && Versions.IsVersion(entry.Name)
               select entry.Name,
        ];
        return versions.Length <= MaxVersions
            ? versions
            : throw new ModuleException($"{place} has over {MaxVersions} versions of {name}, which is the limit.");
    }

    public async Task<bool> HasAsync(string name, string version, CancellationToken cancellationToken) =>
        await ListAsync($"{name}/{version}", cancellationToken).ConfigureAwait(false) is not null;

    public async Task<OrderedDictionary<string, string>> DependenciesAsync(
        string name,
        string version,
        CancellationToken cancellationToken)
    {
        JsonObject? manifest = await ReadJsonAsync($"{name}/{version}/{Manifest.FileName}", cancellationToken)
            .ConfigureAwait(false);
        JsonObject? values = manifest is null
            ? await ReadJsonAsync($"{name}/{version}/{ModuleFolder.ValuesFile}", cancellationToken)
                .ConfigureAwait(false)
            : null;
        var problems = new ProblemList();
        OrderedDictionary<string, string> needs = ModuleJson.DependenciesOf(manifest, values, problems);
        ModuleException.ThrowIfErrors($"{name} {version} in {place}", problems);
        return needs;
    }

    /// <summary>Copies a release into a new folder.</summary>
    public async Task DownloadAsync(string name, string version, string folder, CancellationToken cancellationToken)
    {
        string release = $"{name}/{version}";
        List<string> files = await FilesAsync(release, cancellationToken).ConfigureAwait(false);
        long total = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = Downloads, CancellationToken = cancellationToken };
        await Parallel.ForEachAsync(files, options, async (path, token) =>
        {
            string file = Path.Combine(folder, path);
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            using var target = new FileStream(file, FileMode.CreateNew, FileAccess.Write);
            if (!await CopyAsync($"{release}/{path}", target, Count, token).ConfigureAwait(false))
            {
                throw new IOException($"{place} lists {release}/{path}, but does not have it.");
            }
        }).ConfigureAwait(false);

        void Count(long bytes)
        {
            if (Interlocked.Add(ref total, bytes) > (long)MaxMegabytes * Megabyte)
            {
                throw Refuse(release, $"it is larger than {MaxMegabytes} MB");
            }
        }
    }

    /// <summary>What is directly in a folder. Null if there is no such folder.</summary>
    protected abstract Task<IReadOnlyList<(string Name, bool IsFolder)>?> ListAsync(
        string folder,
        CancellationToken cancellationToken);

    /// <summary>Copies a file, or gives false if there is none. It counts bytes before it writes them.</summary>
    protected abstract Task<bool> CopyAsync(
        string path,
        Stream target,
        Action<long> count,
        CancellationToken cancellationToken);

    protected async Task<byte[]?> ReadAsync(string path, int maxMegabytes, CancellationToken cancellationToken)
    {
        using var bytes = new MemoryStream();
        long total = 0;
        return await CopyAsync(path, bytes, Count, cancellationToken).ConfigureAwait(false) ? bytes.ToArray() : null;

        void Count(long more)
        {
            total += more;
            if (total > maxMegabytes * Megabyte)
            {
                throw Refuse(path, $"it is larger than {maxMegabytes} MB");
            }
        }
    }

    protected ModuleException Refuse(string path, string reason) =>
        new($"{SafeNames.Show(path)} in {place} cannot be installed: {reason}.");

    private async Task<JsonObject?> ReadJsonAsync(string path, CancellationToken cancellationToken) =>
        await ReadAsync(path, ModuleJson.MaxMegabytes, cancellationToken).ConfigureAwait(false) is { } bytes
            ? ModuleJson.ParseOrThrow(bytes, $"{path} in {place}")
            : null;

    private async Task<List<string>> FilesAsync(string release, CancellationToken cancellationToken)
    {
        List<string> files = [];
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        Queue<string> folders = new([""]);
        while (folders.TryDequeue(out string? parent))
        {
            string folder = $"{release}/{parent}".TrimEnd('/');
            IReadOnlyList<(string Name, bool IsFolder)> entries =
                await ListAsync(folder, cancellationToken).ConfigureAwait(false)
                ?? throw new ModuleException($"{place} has no {folder}.");
            foreach ((string name, bool isFolder) in entries.Where(entry => !SafeNames.IsHidden(entry.Name)))
            {
                string path = parent + name;
                string? fault = name switch
                {
                    _ when !SafeNames.IsSegment(name) => "its name is not a plain file name on every system",
                    _ when !seen.Add(path.Normalize()) => "another name differs from it only in case",
                    _ when seen.Count > MaxEntries => $"the release has over {MaxEntries} files and folders",
                    _ when path.Count('/') >= MaxDepth => $"it lies over {MaxDepth} folders deep",
                    _ => null,
                };
                if (fault is not null)
                {
                    throw Refuse($"{release}/{path}", fault);
                }

                if (isFolder)
                {
                    folders.Enqueue($"{path}/");
                }
                else
                {
                    files.Add(path);
                }
            }
        }

        bool isCheckout = seen.Contains("modules") && !seen.Overlaps(["public", "private"]);
        return files.Count > 0 && !isCheckout
            ? files
            : throw Refuse(release, $"it must hold the module's own {Manifest.FileName}, 'public' and 'private'");
    }
}
