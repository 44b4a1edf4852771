using FormKit.Projects.Tables;
using FormKit.Projects.Webhooks;
using FormKit.Records;

namespace FormKit.Projects;

/// <summary>What a project folder declares, and everything that is wrong with it. It is immutable.</summary>
public sealed class ProjectFolder
{
    private readonly ProjectPart[] _parts;

    private ProjectFolder(ProjectReader reader)
    {
        // A part may refer to those before it.
        var tables = new TablesPart(reader);
        _parts = [tables, new WebhooksPart(reader)];

        Root = reader.Root;
        Tables = tables.Tables;
        Problems = [.. reader.Problems];
    }

    /// <summary>The folder's full path.</summary>
    public string Root { get; }

    /// <summary>The tables whose files have no errors.</summary>
    public IReadOnlyList<TableDefinition> Tables { get; }

    /// <summary>The errors and warnings, by file.</summary>
    public IReadOnlyList<ProjectProblem> Problems { get; }

    /// <summary>Whether a problem stops the project from loading.</summary>
    public bool HasErrors => Problems.Any(problem => problem.Severity == Severity.Error);

    /// <summary>Reads a folder. A file that is wrong or unreadable becomes a problem, not an exception.</summary>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static ProjectFolder Read(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Directory.Exists(path)
            ? new ProjectFolder(new ProjectReader(Path.GetFullPath(path)))
            : throw new DirectoryNotFoundException($"There is no folder '{Path.GetFullPath(path)}'. Check the project's path.");
    }

    internal void AddTo(FormKitBuilder builder)
    {
        if (HasErrors)
        {
            throw new DefinitionException(
                $"The project '{Root}'",
                [.. Problems.Select(one => new Problem { Place = $"{one.File}: {one.Place}", Message = one.Message, Severity = one.Severity })]);
        }

        Array.ForEach(_parts, part => part.AddTo(builder));
    }
}
