using System.Text;
using FormKit.Text;

namespace FormKit.Email.Templates;

/// <summary>Finds the sources of templates in a project folder, and never outside it.</summary>
internal static class TemplateFiles
{
    private const int MaxBytes = 1024 * 1024;

    /// <summary>The names that <see cref="Read"/> finds in a folder.</summary>
    public static IEnumerable<string> List(string? project, string folder) =>
        project is not null && Path.Combine(project, "app", folder) is var root && Directory.Exists(root)
            ? Directory.EnumerateFiles(root, "*.liquid", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/')[..^".liquid".Length])
                .Select(name => name.EndsWith(".html", StringComparison.Ordinal) ? name[..^".html".Length] : name)
            : [];

    /// <exception cref="EmailException">The file is too large, or in no Unicode encoding.</exception>
    public static string? Read(string? project, string folder, string name)
    {
        if (project is null
            || name.Split('/').Any(part => part is "" or "." or ".." || part.AsSpan().ContainsAny("\\:\0")))
        {
            return null;
        }

        string stem = Path.Combine(project, "app", folder, name);
        if (Array.Find([$"{stem}.liquid", $"{stem}.html.liquid"], File.Exists) is not { } path)
        {
            return null;
        }

        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new EmailException($"app/{folder}/{name} is larger than the limit of 1 MB.");
        }

        return UnicodeText.TryToUtf8(File.ReadAllBytes(path), out ReadOnlyMemory<byte> utf8, out TextFault? fault)
            ? Encoding.UTF8.GetString(utf8.Span)
            : throw new EmailException($"app/{folder}/{name}: {fault}");
    }
}
