using System.Text;
using FormKit.Diagnostics;
using FormKit.Projects.Modules;
using FormKit.Projects.Templating;
using FormKit.Text;

namespace FormKit.Projects;

/// <summary>One file of a project, and its problems.</summary>
/// <param name="root">The project's folder.</param>
/// <param name="path">The path within it.</param>
/// <param name="module">Gives the module whose template values the file takes, if it is a module's.</param>
internal sealed class ProjectFile(string root, string path, Func<ModuleFolder>? module = null)
{
    private const int Megabyte = 1024 * 1024;

    /// <summary>The path within the project, with forward slashes.</summary>
    public string Path => path;

    /// <summary>The file's name without its extension.</summary>
    public string Name => System.IO.Path.GetFileNameWithoutExtension(path);

    public ProblemList Problems { get; } = new();

    /// <summary>How the text that was read came about, if template values changed it.</summary>
    public Mustache? Filled { get; private set; }

    /// <summary>
    /// Reads the text in any Unicode encoding, with its module's template values. Null, with an error noted, if that
    /// cannot be done.
    /// </summary>
    public string? ReadText(int maxMegabytes, bool isAsset = false)
    {
        string? text = ReadWritten(maxMegabytes);
        if (module is null || text?.Contains(Mustache.Opening, StringComparison.Ordinal) != true)
        {
            return text;
        }

        int errors = Problems.ErrorCount;
        Filled = module().Fill(this, text, isAsset);
        return Problems.ErrorCount > errors ? null : Filled?.Text ?? text;
    }

    /// <summary>Notes the problems that a parser found.</summary>
    public void Report(IEnumerable<Problem> problems)
    {
        foreach (Problem problem in problems)
        {
            Action<string, string> note = problem.Severity == IssueSeverity.Error ? Problems.Error : Problems.Warn;
            note(problem.Place, problem.Message);
        }
    }

    private string? ReadWritten(int maxMegabytes)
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
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            Problems.Error("", $"The file cannot be read: {exception.Message}");
        }

        return null;
    }
}
