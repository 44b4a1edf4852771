using System.CommandLine;
using FormKit.Projects.Scaffolding;

namespace FormKit.Cli.Generating;

/// <summary><c>formkit generate</c>.</summary>
internal sealed class GenerateCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Option<string> _folder = FolderOption.Create();
    private readonly Option<bool> _force = new("--force")
    {
        Description = "Replaces files that exist with other contents.",
        Recursive = true,
    };

    private readonly Argument<string[]> _fields = new("FIELD")
    {
        Description = "NAME or NAME:TYPE. By default, the properties of the table if the project has it.",
        Arity = ArgumentArity.ZeroOrMore,
        Validators = { FolderOption.RefuseOptions },
    };

    public GenerateCommand(Terminal terminal)
        : base("generate", "Writes a new project, or a resource or a command in one.")
    {
        _terminal = terminal;
        Add(_force);

        var path = new Argument<string>("DIR") { Description = "Its folder." };
        path.Validators.Add(FolderOption.RefuseEmpty);
        var project = new Command("project", "A site and a form that 'formkit serve' runs at once.") { path };
        project.SetAction((parsed, _) => WriteAsync(parsed, () => Scaffold.Project(parsed.GetRequiredValue(path))));
        Add(project);
        Add(Part("crud", "A table, and pages that show and edit it.", "The table, as in book.", Scaffold.Crud));
        Add(Part("command", "A command that builds, checks and executes.", "As in books/create.", Scaffold.Command));
    }

    private Command Part(
        string kind, string description, string example, Func<string, string, string[]?, Scaffold> plan)
    {
        var name = new Argument<string>("NAME") { Description = example };
        var command = new Command(kind, description) { name, _fields, _folder };
        command.SetAction((parsed, _) => WriteAsync(
            parsed,
            () => plan(parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(name), parsed.GetValue(_fields))));
        return command;
    }

    private async Task<int> WriteAsync(ParseResult parsed, Func<Scaffold> plan)
    {
        Scaffold scaffold = await UsageException.ForArgumentsAsync(() => Task.FromResult(plan()));
        if (scaffold.Conflicts.Count > 0 && !parsed.GetValue(_force))
        {
            await _terminal.Error.WriteLineAsync(
                $"These files exist with other contents:\n  {string.Join("\n  ", scaffold.Conflicts)}\n"
                + "Nothing was written. Use --force to replace them.");
            return ExitCode.Invalid;
        }

        scaffold.Write(overwrite: true);
        foreach (string path in scaffold.Files)
        {
            await _terminal.Out.WriteLineAsync($"{(scaffold.Conflicts.Contains(path) ? '~' : '+')} {path}");
        }

        await _terminal.Out.FlushAsync();
        await _terminal.Error.WriteLineAsync(scaffold.NextStep);
        return ExitCode.Fine;
    }
}
