using System.CommandLine;
using FormKit.Projects;
using FormKit.Sites;
using FormKit.Validation;

namespace FormKit.Cli.Checking;

/// <summary><c>formkit check</c>.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _path = new("PATH") { Description = "A flow file, or a project folder." };
    private readonly Option<string> _validators = RuleHost.ValidatorsOption();
    private readonly Option<string[]> _rules = new("--rule")
    {
        HelpName = "NAME",
        Description = "A rule that the host registers in C#, and that flows may therefore name. Repeat it for more.",
    };

    public CheckCommand(Terminal terminal)
        : base("check", "Lists the problems of a flow or of a project folder, one a line.")
    {
        _terminal = terminal;
        Add(_path);
        Add(_validators);
        Add(_rules);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        await using var host = new RuleHost(_terminal, []);
        foreach (string name in parsed.GetValue(_rules) ?? [])
        {
            host.Options.Rules.AddValidator(new ValidatorDefinition { Name = name, Rules = [] });
        }

        string path = parsed.GetRequiredValue(_path);
        IReadOnlyList<ProjectProblem> problems = path switch
        {
            _ when Directory.Exists(path) => await CheckAsync(ProjectFolder.Read(path, host.Options)),
            _ when File.Exists(path) => FlowFile.Read(path, host.Options, parsed.GetValue(_validators)).Problems,
            _ => throw new UsageException($"There is no file or folder '{path}'."),
        };
        foreach (ProjectProblem problem in problems)
        {
            await _terminal.Out.WriteLineAsync(problem.ToString());
        }

        await _terminal.Out.FlushAsync();
        int errors = problems.Count(problem => problem.Severity == IssueSeverity.Error);
        await _terminal.Error.WriteLineAsync($"{Count(errors, "error")}, {Count(problems.Count - errors, "warning")}.");
        return errors == 0 ? ExitCode.Fine : ExitCode.Invalid;
    }

    private static async Task<IReadOnlyList<ProjectProblem>> CheckAsync(ProjectFolder project) =>
        [.. project.Problems.Union(await SiteCheck.RunAsync(project))];

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
