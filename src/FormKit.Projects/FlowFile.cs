using FormKit.Projects.Flows;
using FormKit.Projects.Tables;
using FormKit.Validation;

namespace FormKit.Projects;

/// <summary>One flow file, checked with the validators that it may name. It is immutable.</summary>
public sealed class FlowFile
{
    private FlowFile(
        FormKit.Flows.Content.FlowContent? content,
        IReadOnlyList<ValidatorDefinition> validators,
        ProjectProblem[] problems)
    {
        (Content, Validators, Problems) = (content, validators, problems);
    }

    /// <summary>The flow; null where it or a validator has an error.</summary>
    public FormKit.Flows.Content.FlowContent? Content { get; }

    /// <summary>The validators that were found.</summary>
    public IReadOnlyList<ValidatorDefinition> Validators { get; }

    /// <summary>The errors and warnings. Each names its file by the path that was given.</summary>
    public IReadOnlyList<ProjectProblem> Problems { get; }

    /// <summary>
    /// Reads and compiles a flow. One that lies in a project's <c>flows</c> gets that project's validators and tables.
    /// </summary>
    /// <param name="path">The flow's file.</param>
    /// <param name="options">The host's rules and packages.</param>
    /// <param name="validatorFolder">Where the validators are, if not in the flow's project.</param>
    /// <exception cref="IOException">There is no such file or folder.</exception>
    public static FlowFile Read(string path, FormValidationOptions options, string? validatorFolder = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(options);
        if (validatorFolder is not null && !Directory.Exists(validatorFolder))
        {
            throw new DirectoryNotFoundException($"There is no folder '{validatorFolder}'.");
        }

        var reader = new ProjectReader("");
        ProjectFile file = reader.Find(path) ?? throw new FileNotFoundException($"There is no file '{path}'.", path);
        string? project = ProjectOf(path);
        validatorFolder ??= project is null ? null : Path.Combine(project, "validators");
        var validators = new ValidatorsPart(
            validatorFolder is null ? [] : reader.Files(validatorFolder.TrimEnd('/'), ".json"), options);
        var content = FlowsPart.Read(
            file,
            FlowsPart.Parse(file),
            validators,
            project is null ? [] : new TablesPart(new ProjectReader(project)).Tables,
            options);
        ProjectProblem[] problems = [.. reader.Problems];
        return new FlowFile(
            problems.Any(problem => problem.Severity == IssueSeverity.Error) ? null : content,
            validators.Validators,
            problems);
    }

    private static string? ProjectOf(string path)
    {
        DirectoryInfo? folder = new FileInfo(path).Directory;
        DirectoryInfo? flows = folder?.Name == "flows" ? folder : folder?.Parent;
        return flows is { Name: "flows", Parent: { } root } ? Path.GetRelativePath(".", root.FullName) : null;
    }
}
