namespace FormKit.ImportExport;

internal static class ScratchFile
{
    /// <summary>A temporary file that only this account can read, and that goes when it is closed.</summary>
    public static FileStream Create() => new(
        Path.GetTempFileName(),
        FileMode.Open,
        FileAccess.ReadWrite,
        FileShare.Read | FileShare.Delete,
        bufferSize: 64 * 1024,
        FileOptions.DeleteOnClose);
}
