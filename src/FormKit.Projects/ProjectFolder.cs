using FormKit.Flows;
using FormKit.Projects.Flows;
using FormKit.Projects.Modules;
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
        CompiledFlows = flows.Compiled;
        _parts = [tables, validators, flows, new WebhooksPart(reader)];

        Root = reader.Root;
        Tables = tables.Tables;
        TablePaths = tables.Paths;
        Modules = reader.InstalledModules();
        ModuleCheck.Run(reader, Modules);
        FlowNames = [.. flows.Flows.Select(flow => (flow.Name, flow.Variant))];
        Problems = [.. reader.Problems];
    }

    /// <summary>The folder's full path.</summary>
    public string Root { get; }

    /// <summary>The tables whose files have no errors.</summary>
    public IReadOnlyList<TableDefinition> Tables { get; }

    /// <summary>The flows that compile. Empty where the folder was read without the host's options.</summary>
    internal IReadOnlyList<Flow> CompiledFlows { get; }

    /// <summary>The modules under <c>modules</c>, by name.</summary>
    public IReadOnlyList<InstalledModule> Modules { get; }

    /// <summary>The flows whose files have no errors.</summary>
    public IReadOnlyList<(string Name, string Variant)> FlowNames { get; }

    /// <summary>The errors and warnings, by file.</summary>
    public IReadOnlyList<ProjectProblem> Problems { get; }

    /// <summary>Whether a problem stops the project from loading.</summary>
    public bool HasErrors => Problems.Any(problem => problem.Severity == IssueSeverity.Error);

    /// <summary>The file that declares each table.</summary>
    internal IReadOnlyDictionary<string, string> TablePaths { get; }

    /// <summary>Reads a folder. A file that is wrong or unreadable becomes a problem, not an exception.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="options">
    /// The rules and packages to compile flows and validators with. Without them only their form is checked here, and
    /// the rest as the host starts.
    /// </param>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static ProjectFolder Read(string path, FormValidationOptions? options = null) =>
        new(new ProjectReader(Locate(path)), options);

    /// <summary>The full path of a folder that must exist.</summary>
    internal static string Locate(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string root = Path.GetFullPath(path);
        return Directory.Exists(root)
            ? root
            : throw new DirectoryNotFoundException($"There is no folder '{root}'. Check the project's path.");
    }

    internal void AddTo(FormKitBuilder builder)
    {
        if (HasErrors)
        {
            throw new DefinitionException(
                $"The project '{Root}'",
                [
                    .. Problems.Select(one => new Problem
                    {
                        Place = $"{one.File}: {one.Place}",
                        Message = one.Message,
                        Severity = one.Severity,
                    }),
                ]);
        }

        // A site adds its project, and its host may have done so too.
        if (builder.Services.Any(one =>
                !one.IsKeyedService && (one.ImplementationInstance as ProjectFolder)?.Root == Root))
        {
            return;
        }

        builder.Services.AddSingleton(this);
        Array.ForEach(_parts, part => part.AddTo(builder));
    }
}
