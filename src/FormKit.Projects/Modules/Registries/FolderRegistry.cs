namespace FormKit.Projects.Modules.Registries;

/// <summary>A registry on disk. A link within a release is refused, since it could bring in any file.</summary>
internal sealed class FolderRegistry(string place, string root, string? leavesOut = null) : Registry(place)
{
    protected override Task<IReadOnlyList<(string Name, bool IsFolder)>?> ListAsync(
        string folder,
        CancellationToken cancellationToken)
    {
        var directory = new DirectoryInfo(Locate(folder));
        FileSystemInfo[]? entries =
            directory.Exists ? Array.FindAll(directory.GetFileSystemInfos(), entry => entry.Name != leavesOut) : null;
        if (folder.Contains('/', StringComparison.Ordinal))
        {
            foreach (FileSystemInfo entry in (entries ?? []).Where(entry => !SafeNames.IsHidden(entry.Name)))
            {
                RefuseLink($"{folder}/{entry.Name}", entry);
            }
        }

        return Task.FromResult<IReadOnlyList<(string, bool)>?>(
            entries?.Select(entry => (entry.Name, entry is DirectoryInfo)).ToList());
    }

    protected override async Task<bool> CopyAsync(
        string path,
        Stream target,
        Action<long> count,
        CancellationToken cancellationToken)
    {
        var file = new FileInfo(Locate(path));
        if (!file.Exists)
        {
            return false;
        }

        RefuseLink(path, file);
        count(file.Length);

        // A pipe or a device has no length, and reading it might never end.
        if (file.Length > 0)
        {
            using FileStream source = file.OpenRead();
            await source.CopyToAsync(target, cancellationToken).ConfigureAwait(false);
        }

        return true;
    }

    private string Locate(string path) => Directory.Exists(root)
        ? Path.Combine(root, path)
        : throw new DirectoryNotFoundException($"There is no registry folder '{root}'.");

    private void RefuseLink(string path, FileSystemInfo entry)
    {
        if (entry.LinkTarget is not null)
        {
            throw Refuse(path, "it is a link, and a module may hold only files and folders");
        }
    }
}
