using System.Security.Cryptography;
using System.Text;

namespace FormKit.Projects.Modules.Installing;

/// <summary>Tells whether two folders hold the same module.</summary>
internal static class Checksum
{
    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0 };

    /// <summary>
    /// SHA-256 over each file's path and SHA-256, in ordinal order. CRLF counts as LF, since git changes one to the
    /// other on Windows.
    /// </summary>
    public static string Of(string folder)
    {
        using var all = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach ((string path, FileSystemInfo entry) in
            Entries(new DirectoryInfo(folder), "").OrderBy(one => one.Path, StringComparer.Ordinal))
        {
            all.AppendData(Encoding.UTF8.GetBytes($"{path}\0{entry.LinkTarget}"));
            all.AppendData(Hash(
                entry is FileInfo { LinkTarget: null, Length: > 0 } ? File.ReadAllBytes(entry.FullName) : []));
        }

        return $"sha256-{Convert.ToBase64String(all.GetHashAndReset())}";
    }

    private static IEnumerable<(string Path, FileSystemInfo Entry)> Entries(DirectoryInfo folder, string prefix) =>
        folder.EnumerateFileSystemInfos("*", Everything).Where(entry => entry.Name != ".DS_Store")
            .SelectMany(entry => entry is DirectoryInfo { LinkTarget: null } inner
                ? Entries(inner, $"{prefix}{entry.Name}/")
                : [($"{prefix}{entry.Name}".Normalize(), entry)]);

    private static byte[] Hash(ReadOnlySpan<byte> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        while (content.IndexOf("\r\n"u8) is >= 0 and var end)
        {
            hash.AppendData(content[..end]);
            content = content[(end + 1)..];
        }

        hash.AppendData(content);
        return hash.GetHashAndReset();
    }
}
