namespace FormKit.Cli.Serving;

/// <summary>
/// Tells versions of a project folder apart. Looking works where file events do not, as in a container's mount.
/// </summary>
internal static class FolderState
{
    private static readonly string[] Watched = ["flows", "validators", "webhooks", "receivers", "app", "modules"];

    private static readonly EnumerationOptions Deep = new() { RecurseSubdirectories = true, MaxRecursionDepth = 16 };

    /// <summary>Null while files move under it.</summary>
    public static string? Read(string folder)
    {
        try
        {
            return string.Join('\n', Watched
                .Select(name => new DirectoryInfo(Path.Combine(folder, name)))
                .Where(part => part.Exists)
                .SelectMany(part => part.EnumerateFiles("*", Deep))
                .Concat(new DirectoryInfo(folder).EnumerateFiles("theme.css"))
                .Concat(new DirectoryInfo(folder).EnumerateFiles("pos-module.json"))
                .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
                .Order(StringComparer.Ordinal));
        }
        catch (IOException)
        {
            return null;
        }
    }
}
