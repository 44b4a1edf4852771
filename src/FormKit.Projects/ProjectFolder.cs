using FormKit.Projects.Flows;
using FormKit.Projects.Tables;
using FormKit.Projects.Webhooks;
using FormKit.Records;
using FormKit.Validation;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Projects;

/// <summary>What a project folder declares, and everything that is wrong with it. It is immutable.</summary>
public sealed class ProjectFolder
{
    private readonly ProjectPart[] _parts;

    private ProjectFolder(ProjectReader reader, FormValidationOptions? options)
    {
        // A part may refer to those before it.
        var tables = new TablesPart(reader);
        var validators = new ValidatorsPart(reader.Files("validators", ".json"), options);
        FlowsPart flows = new FlowsPart().ReadAll(reader, validators, tables.Tables, options);
        _parts = [tables, validators, flows, new WebhooksPart(reader)];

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
    /// <param name="path">The folder.</param>
    /// <param name="options">
    /// The rules and packages to compile flows and validators with. Without them only their form is checked here, and
    /// the rest as the host starts.
    /// </param>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static ProjectFolder Read(string path, FormValidationOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Directory.Exists(path)
            ? new ProjectFolder(new ProjectReader(Path.GetFullPath(path)), options)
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

        // A site adds its project, and its host may have done so too.
        if (builder.Services.Any(one => !one.IsKeyedService && (one.ImplementationInstance as ProjectFolder)?.Root == Root))
        {
            return;
        }

        builder.Services.AddSingleton(this);
        Array.ForEach(_parts, part => part.AddTo(builder));
    }
}
