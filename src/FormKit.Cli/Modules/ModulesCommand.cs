using System.CommandLine;
using FormKit.Projects;
using FormKit.Projects.Modules;

namespace FormKit.Cli.Modules;

/// <summary><c>formkit modules</c>.</summary>
internal sealed class ModulesCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Option<string> _folder = FolderOption.Create();
    private readonly Option<string> _registry = new("--registry")
    {
        HelpName = "PLACE",
        Description = "A folder of NAME/VERSION/, or its URL. The default is FORMKIT_REGISTRY, or the lock file's.",
        Recursive = true,
    };

    private readonly Option<bool> _dev = new("--dev")
    {
        Description = "Takes in the dev dependencies, and installs a named module as one.",
    };

    public ModulesCommand(Terminal terminal)
        : base("modules", "Installs, updates and removes a project's modules, and releases its own.")
    {
        _terminal = terminal;
        Add(_folder);
        Add(_registry);
        Add(Install());
        Add(Update());
        Add(Remove());
        Add(Migrate());
        Add(List());
        Add(Init());
        Add(Version());
        Add(Push());
    }

    private static Argument<string[]> Names(string description, ArgumentArity arity) =>
        new("MODULE") { Description = description, Arity = arity, Validators = { FolderOption.RefuseOptions } };

    private Command Install()
    {
        Argument<string[]> names = Names("NAME or NAME@RANGE, to add.", ArgumentArity.ZeroOrMore);
        var frozen = new Option<bool>("--frozen") { Description = "Installs the lock file as it is, or fails." };
        var command = new Command("install", "Installs what pos-module.json asks for.") { names, _dev, frozen };
        command.SetAction(async (parsed, token) => (parsed.GetValue(frozen), parsed.GetValue(names)) switch
        {
            (true, [_, ..]) => throw new UsageException("--frozen adds no module. Leave out one or the other."),
            (true, _) => Report(await Installer(parsed).InstallFrozenAsync(token)),
            (_, var modules) => Report(await Installer(parsed).InstallAsync(modules, token)),
        });
        return command;
    }

    private Command Update()
    {
        Argument<string[]> names = Names("NAME or NAME@RANGE. By default, all.", ArgumentArity.ZeroOrMore);
        var command = new Command("update", "Moves modules to the highest versions that fit.") { names, _dev };
        command.SetAction(async (parsed, token) =>
            Report(await Installer(parsed).UpdateAsync(parsed.GetValue(names), token)));
        return command;
    }

    private Command Remove()
    {
        Argument<string[]> names = Names("A name in pos-module.json.", ArgumentArity.OneOrMore);
        var command = new Command("remove", "Removes modules, and those that only they need.") { names, _dev };
        command.Aliases.Add("uninstall");
        command.SetAction(async (parsed, token) =>
            Report(await Installer(parsed).RemoveAsync(parsed.GetRequiredValue(names), token)));
        return command;
    }

    private Command Migrate()
    {
        var name = new Option<string>("--name") { Description = "The module that the project itself is." };
        var command = new Command("migrate", "Moves an older project's module files to today's.") { name };
        command.SetAction(parsed => Report(Installer(parsed).Migrate(parsed.GetValue(name))));
        return command;
    }

    private Command List()
    {
        var command = new Command("list", "Prints the installed modules and their versions.");
        command.SetAction(parsed =>
        {
            foreach (InstalledModule module in ProjectFolder.Read(parsed.GetRequiredValue(_folder)).Modules)
            {
                _terminal.Out.WriteLine($"{module.Name} {module.Version}".TrimEnd());
            }
        });
        return command;
    }

    private Command Init()
    {
        var name = new Argument<string>("NAME") { Description = "The module's name, as in modules/NAME." };
        var command = new Command("init", "Makes the project a new module.") { name };
        command.SetAction(parsed => Report(Publisher(parsed).Init(parsed.GetRequiredValue(name))));
        return command;
    }

    private Command Version()
    {
        var version = new Argument<string>("VERSION")
        {
            Description = "major, minor, patch, or a version.",
            DefaultValueFactory = _ => "patch",
        };
        var command = new Command("version", "Raises the version of the project's own module.") { version };
        command.SetAction(parsed => Report(Publisher(parsed).SetVersion(parsed.GetRequiredValue(version))));
        return command;
    }

    private Command Push()
    {
        var command = new Command("push", "Copies the project's own module into a registry's folder.");
        command.SetAction(async (parsed, token) => Report(await Publisher(parsed).PushAsync(
            RegistryOf(parsed) is [_, ..] registry
                ? registry
                : throw new UsageException("Name the registry's folder with --registry."),
            token)));
        return command;
    }

    private string? RegistryOf(ParseResult parsed) =>
        parsed.GetValue(_registry) ?? Environment.GetEnvironmentVariable("FORMKIT_REGISTRY");

    private ModulePublisher Publisher(ParseResult parsed) => new(parsed.GetRequiredValue(_folder));

    private ModuleInstaller Installer(ParseResult parsed) => new(
        parsed.GetRequiredValue(_folder),
        new ModuleInstallerOptions
        {
            Registry = RegistryOf(parsed),
            Dev = parsed.GetValue(_dev),
        });

    private int Report(ModuleResult result)
    {
        foreach (ModuleChange change in result.Changes)
        {
            _terminal.Out.WriteLine(change);
        }

        _terminal.Out.Flush();
        IEnumerable<string> messages = result switch
        {
            { Error: { } error } => [error, "Nothing was changed."],
            { Changes: [], Notes: [] } => ["The modules are up to date."],
            _ => result.Notes,
        };
        foreach (string message in messages)
        {
            _terminal.Error.WriteLine(message);
        }

        return result.Succeeded ? ExitCode.Fine : ExitCode.Invalid;
    }
}
