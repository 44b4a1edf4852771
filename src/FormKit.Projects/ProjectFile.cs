using System.Text;
using FormKit.Diagnostics;
using FormKit.Text;

namespace FormKit.Projects;

/// <summary>One file of a project, and its problems.</summary>
internal sealed class ProjectFile(string root, string path)
{
    private const int Megabyte = 1024 * 1024;

    /// <summary>The path within the project, with forward slashes.</summary>
    public string Path => path;

    /// <summary>The file's name without its extension.</summary>
    public string Name => System.IO.Path.GetFileNameWithoutExtension(path);

    public ProblemList Problems { get; } = new();

    /// <summary>Reads the text in any Unicode encoding. Null, with an error noted, if that cannot be done.</summary>
    public string? ReadText(int maxMegabytes)
    {
        try
        {
            using FileStream stream = File.OpenRead(System.IO.Path.Combine(root, path));
            if (stream.Length > (long)maxMegabytes * Megabyte)
            {
                Problems.Error("", $"The file is larger than {maxMegabytes} MB, the most for its kind.");
                return null;
            }

            byte[] bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            if (UnicodeText.TryToUtf8(bytes, out ReadOnlyMemory<byte> utf8, out TextFault? fault))
            {
                return Encoding.UTF8.GetString(utf8.Span);
            }

            Problems.Error(fault!.Place, fault.Message);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            Problems.Error("", $"The file cannot be read: {exception.Message}");
        }

        return null;
    }

    /// <summary>Notes the problems that a parser found.</summary>
    public void Report(IEnumerable<Problem> problems)
    {
        foreach (Problem problem in problems)
        {
            Action<string, string> note = problem.Severity == Severity.Error ? Problems.Error : Problems.Warn;
            note(problem.Place, problem.Message);
        }
    }
}
