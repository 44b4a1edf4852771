namespace FormKit.ImportExport;

/// <summary>The file to import. A copy of a stream has no name or folder that means anything.</summary>
internal sealed record InputFile(string Path, bool IsOwnCopy)
{
    public string? Stem => IsOwnCopy ? null : System.IO.Path.GetFileNameWithoutExtension(Path);

    // A spreadsheet program may have it open.
    public FileStream Open() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Finds a file in this one's folder or below it, through no link.</summary>
    public Func<Stream>? FindBeside(string relative)
    {
        if (IsOwnCopy || relative.Contains('\0') || System.IO.Path.IsPathRooted(relative))
        {
            return null;
        }

        string folder = System.IO.Path.GetDirectoryName(Path)!;
        var file = new FileInfo(System.IO.Path.GetFullPath(relative, folder));
        for (
            FileSystemInfo? step = file;
            step is { Exists: true, LinkTarget: null };
            step = Directory.GetParent(step.FullName))
        {
            if (System.IO.Path.GetDirectoryName(step.FullName) == folder)
            {
                return file.OpenRead;
            }
        }

        return null;
    }
}
